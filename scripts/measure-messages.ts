// Measures the message rules against a corpus. docs/messages.md describes the corpus and the figures.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { MessageContext } from '../src/checks/message/facts.ts';
import { judgeMessage, mendMessage } from '../src/checks/message/judge.ts';
import { HISTORY_DEPTH, precedentOf } from '../src/checks/message/prefix/history.ts';
import { rules as messageRules } from '../src/checks/message/rules.ts';
import { parseSubject } from '../src/checks/message/text/subject.ts';
import { buildPolicy } from '../src/checks/policy.ts';
import { Settings } from '../src/config/settings.ts';
import type { Finding } from '../src/model/finding.ts';
import { changeIdOf, subjectOf } from '../src/model/message.ts';
import { faultsByModel, RULE_FOR_FAULT } from './messages/bot.ts';
import { isHeldOut, readSamples, type Sample } from './messages/corpus.ts';
import { checkWithCli } from './messages/repository.ts';

const { values: flags, positionals } = parseArgs({
  options: { cli: { type: 'boolean' }, misses: { type: 'boolean' } },
  allowPositionals: true,
});
const [folder] = positionals;
if (!folder) {
  console.error('usage: npm run measure-messages -- CORPUS_FOLDER [--cli] [--misses]');
  process.exit(2);
}

const policy = buildPolicy(messageRules, 'go', new Settings([]), {});
const merged = readSamples(join(folder, 'merged-messages.jsonl'));
const newcomers = readSamples(join(folder, 'newcomer-messages.jsonl'));
const repos = [...new Set(merged.map(({ repo }) => repo))];
const mergedIn = new Map(repos.map((repo) => [repo, merged.filter((sample) => sample.repo === repo)]));
const precedents = new Map(
  merged.map((sample) => [sample, precedentOf({ ...sample, files: sample.files.map((path) => ({ path })) })]),
);

/** A merged commit sees those before it. A newcomer's has no date, and sees the newest. */
function messageContextOf(sample: Sample): MessageContext {
  const all = mergedIn.get(sample.repo) ?? [];
  const earlier = precedents.has(sample) ? all.slice(0, all.indexOf(sample)) : all;
  return {
    conventions: { profile: 'go', issueRepo: 'golang/go', repoName: sample.repo, ownTracker: sample.repo === 'go' },
    signOff: 'forbidden',
    paths: sample.files,
    history: () => earlier.slice(-HISTORY_DEPTH).flatMap((commit) => precedents.get(commit) ?? []),
    merge: false,
    branch: undefined,
    signer: undefined,
  };
}

const judge = (sample: Sample, message = sample.message): Finding[] =>
  judgeMessage(message, messageContextOf(sample), policy);
const mend = (sample: Sample, message = sample.message): string =>
  mendMessage(message, messageContextOf(sample), policy);
const isLoud = ({ severity }: Finding): boolean => severity !== 'note';

function report(label: string, samples: Sample[], holds: (sample: Sample) => boolean, listMisses = false): void {
  const hits = new Set(samples.filter(holds));
  const share = (group: Sample[]): string => {
    const count = group.filter((sample) => hits.has(sample)).length;
    return `${((100 * count) / group.length).toFixed(1)}% (${count}/${group.length})`.padStart(20);
  };
  console.log(label.padEnd(52) + share(samples) + share(samples.filter(isHeldOut)));
  if (!flags.misses || !listMisses) return;
  for (const sample of samples.filter((one) => !hits.has(one) && !isHeldOut(one))) {
    console.log(`    ${sample.commit} ${subjectOf(sample.message).slice(0, 70)}`);
  }
}

function labelledFaults({ gerritbot }: Sample): string[] {
  return [...new Set(gerritbot.flatMap((name) => RULE_FOR_FAULT[name] ?? []))];
}

/** With no colon, the bot faults the case of any subject. That repeats the missing prefix unless there is a capital. */
function realFaults(sample: Sample): string[] {
  const isEcho = /^[^A-Z:][^:]*$/.test(subjectOf(sample.message));
  return labelledFaults(sample).filter((rule) => !(isEcho && rule === 'message/subject-case'));
}

function reportsAll(sample: Sample, rules: string[]): boolean {
  const reported = judge(sample).map(({ rule }) => rule);
  return rules.every((rule) => reported.includes(rule));
}

function measureNoise(): void {
  report('merged: error', merged, (sample) => judge(sample).some(({ severity }) => severity === 'error'));
  report('merged: error or warning', merged, (sample) => judge(sample).some(isLoud));
  for (const [repo, samples] of mergedIn) report(`  in ${repo}`, samples, (sample) => judge(sample).some(isLoud));
  report('merged: the bot would comment', merged, ({ gerritbot }) => gerritbot.length > 0);
}

function measureNewcomers(): void {
  const faulted = newcomers.filter((sample) => labelledFaults(sample).length > 0);
  const six = [...new Set(Object.values(RULE_FOR_FAULT))];
  report('newcomers: every fault reported', faulted, (sample) => reportsAll(sample, realFaults(sample)));
  for (const rule of six) {
    const having = faulted.filter((sample) => realFaults(sample).includes(rule));
    report(`  ${rule}`, having, (sample) => reportsAll(sample, [rule]), true);
  }
  report('  counting case where there is no colon or capital', faulted, (one) => reportsAll(one, labelledFaults(one)));
  report('mended: free of the six, by gcr', faulted, (one) => !judge(one, mend(one)).some((f) => six.includes(f.rule)));
  report('mended: free of the six, by the model bot', faulted, (one) => faultsByModel(mend(one)).length === 0, true);
  report('  the model agrees with the labels', newcomers, (sample) => {
    return faultsByModel(sample.message).sort().join() === labelledFaults(sample).sort().join();
  });
  const isSettled = (sample: Sample): boolean => {
    const mended = mend(sample);
    const keepsId = changeIdOf(mended) === changeIdOf(sample.message) || !changeIdOf(sample.message);
    return keepsId && mend(sample, mended) === mended && !judge(sample, mended).some(({ fixable }) => fixable);
  };
  report('all: one mend is enough, and keeps the Change-Id', [...merged, ...newcomers], isSettled, true);
}

function measureSuggestions(): void {
  const prefixOf = ({ message }: Sample): string | undefined => parseSubject(subjectOf(message)).prefix;
  for (const [repo, samples] of mergedIn) {
    report(`suggested prefix is the author's: ${repo}`, samples.filter(prefixOf), (sample) => {
      const finding = judge(sample, 'change something\n').find(({ rule }) => rule === 'message/prefix');
      return finding?.suggestion === prefixOf(sample);
    });
  }
}

function measureCli(): void {
  for (const [repo, samples] of mergedIn) {
    const loud = new Set(checkWithCli(samples, repo).findings.flatMap((one) => (isLoud(one) ? [one.commit] : [])));
    console.log(`command line, ${repo}: ${loud.size}/${samples.length} commits with an error or warning`);
  }
  for (const [name, samples] of Object.entries({ merged, newcomers })) {
    for (const count of [1000, 10_000]) {
      const repeated = Array.from({ length: count }, (_, at) => samples[at % samples.length] as Sample);
      const { seconds, gitProcesses } = checkWithCli(repeated, 'net');
      console.log(`command line, ${count} ${name}: ${seconds.toFixed(2)} s, ${gitProcesses} git processes`);
    }
  }
}

console.log(`${'all'.padStart(72)}${'held out'.padStart(20)}`);
measureNoise();
measureNewcomers();
measureSuggestions();
if (flags.cli) measureCli();
