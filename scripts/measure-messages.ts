// Measures the message rules on the history of real repositories, through the built command. See docs/messages.md.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { HISTORY_DEPTH, precedentOf } from '../src/checks/message/prefix/history.ts';
import { choosePrefix } from '../src/checks/message/prefix/suggest.ts';
import type { Finding } from '../src/model/finding.ts';

const GCR = fileURLToPath(new URL('../bin/gcr.js', import.meta.url));
const COMMITS = 300;
const PULLS = 100;

const { values: flags, positionals } = parseArgs({
  options: { cfg: { type: 'string' }, pulls: { type: 'boolean' }, list: { type: 'boolean' } },
  allowPositionals: true,
});
const [source, name] = positionals;
if (!source || !name) {
  console.error('usage: npm run measure-messages -- CLONE NAME [--cfg FILE] [--pulls] [--list]');
  process.exit(2);
}

const cwd = mkdtempSync(join(tmpdir(), 'gcr-measure-'));
const env = { PATH: process.env.PATH, HOME: cwd, GIT_CONFIG_NOSYSTEM: '1' };
const options = { cwd, env, encoding: 'utf8', maxBuffer: 1 << 30 } as const;
const git = (...args: string[]): string => execFileSync('git', args, options);
const lines = (text: string): string[] => text.split('\n').filter(Boolean);

function check(revisions: string): Finding[] {
  const args = [GCR, 'check', '--offline', '--only', 'message', '--json', revisions];
  const { stdout, stderr } = spawnSync(process.execPath, args, options);
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout).findings;
}

function share(label: string, count: number, total: number): void {
  console.log(`${label.padEnd(40)}${((100 * count) / total).toFixed(1).padStart(6)}% (${count}/${total})`);
}

function report(commits: string[], all: Finding[]): void {
  const findings = all.filter(({ commit = '' }) => commits.includes(commit));
  const row = (label: string, some: Finding[]): void =>
    share(label, new Set(some.map(({ commit }) => commit)).size, commits.length);
  const kindOf = ({ severity, rule }: Finding): string => `${severity} ${rule}`;
  const loud = findings.filter(({ severity }) => severity !== 'note');
  row(
    'an error',
    loud.filter(({ severity }) => severity === 'error'),
  );
  row('an error or a warning', loud);
  for (const kind of [...new Set(findings.map(kindOf))].sort()) {
    row(
      `  ${kind}`,
      findings.filter((finding) => kindOf(finding) === kind),
    );
  }
  for (const { commit = '', line = 1, message } of flags.list ? loud : []) {
    console.log(`${commit.slice(0, 9)} ${message} | ${git('log', '-1', '--format=%B', commit).split('\n')[line - 1]}`);
  }
}

function measureMerged(): void {
  const commits = lines(git('rev-list', '--no-merges', '--min-parents=1', '--topo-order', `-${COMMITS}`, 'HEAD'));
  report(commits, check(`${commits.at(-1)}^..HEAD`));
}

/** The first commit of each of the newest pull requests, as its author wrote it. Robots are left out. */
function measurePulls(): void {
  const heads = lines(git('for-each-ref', '--sort=-version:refname', '--format=%(refname)', 'refs/pull/*/head'));
  const firsts = heads.flatMap((head) => {
    const own = lines(git('rev-list', '--no-merges', head, '^HEAD'));
    return own.length <= 10 ? (own.at(-1) ?? []) : [];
  });
  const byPeople = lines(git('log', '--no-walk=unsorted', '--format=%H %an', ...new Set(firsts))).filter(
    (line) => !/\bbot\b/i.test(line),
  );
  const commits = byPeople.slice(0, PULLS).map((line) => line.slice(0, line.indexOf(' ')));
  report(commits, commits.flatMap(check));
}

/** Each suggestion sees only the commits before it. */
function measureSuggestions(): void {
  const log = git(
    'log',
    '--no-merges',
    '--no-renames',
    '--name-only',
    '--format=%x00%s',
    `-${COMMITS + HISTORY_DEPTH}`,
  );
  const commits = log.split('\0').slice(1).reverse().map(lines);
  const history = commits.map(([message = '', ...paths]) =>
    precedentOf({ message, files: paths.map((path) => ({ path })) }),
  );
  const results = commits.flatMap(([subject = '', ...paths], at) => {
    if (at < commits.length - COMMITS || !history[at]?.prefix) return [];
    return subject.startsWith(`${choosePrefix(paths, history.slice(Math.max(at - HISTORY_DEPTH, 0), at), name)}: `);
  });
  share("the suggested prefix is the author's", results.filter(Boolean).length, results.length);
}

try {
  git('clone', '-q', '--shared', '--no-checkout', resolve(source), '.');
  git('fetch', '-q', 'origin', 'refs/pull/*:refs/pull/*');
  git('remote', 'set-url', 'origin', join(cwd, name));
  writeFileSync(join(cwd, 'codereview.cfg'), flags.cfg ? readFileSync(flags.cfg) : 'issuerepo: golang/go\n');
  if (flags.pulls) measurePulls();
  else measureMerged();
  if (!flags.pulls && !flags.cfg) measureSuggestions();
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
