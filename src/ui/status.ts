// The screen of `gcr status`.
import { type Change, nameOf } from '../model/change.ts';
import { describeCommit, shortHash } from '../model/commit.ts';
import { holdsOn, unmetRequirements, waitsForRelease } from '../model/holds.ts';
import type { WorkTree } from '../model/local-step.ts';
import { subjectOf } from '../model/message.ts';
import type { RelationKind } from '../model/relation.ts';
import { isTestVote } from '../model/test-status.ts';
import { MESSAGE_PATH } from '../model/threads.ts';
import { truncate } from '../model/width.ts';
import { counted } from '../model/words.ts';
import type { Details } from '../workflows/status/details.ts';
import type { ChangeStatus, News } from '../workflows/status/status.ts';
import { votesCast } from './change-messages.ts';
import { commandOf, describeStep } from './step.ts';
import { style } from './style.ts';
import { describeVotes } from './votes.ts';
import { wrap } from './wrap.ts';

/** To keep to one screen. `gcr comments` has the rest. */
const MOST = { summaryLines: 8, summaries: 3, remarkLines: 4, news: 6, comments: 4, files: 4, columns: 400 };

const RELATIONS: Record<RelationKind, string> = {
  'not-mailed': 'is not mailed yet',
  same: 'is the latest patch set',
  ahead: 'has changed since it was mailed',
  behind: 'lacks a newer patch set',
  diverged: 'has changed, and so has the change on the server',
  'only-rebased': 'is the latest patch set, but for a rebase on the server',
  'no-common-base': 'has the Change-Id of this change, but none of its history',
  merged: 'is merged',
  'merged-with-more': 'holds edits that were not merged',
  reland: 'is built on this change, which is merged, and has its Change-Id',
  abandoned: 'is abandoned',
  'other-branch': 'is set up for another branch than the change',
};

function excerpt(text: string, most: number): string[] {
  const lines = text.split('\n').filter((line) => line.trim() && !line.startsWith('```'));
  const shown = lines.slice(0, most).map((line) => truncate(line.trimEnd(), MOST.columns));
  return lines.length > most ? [...shown, '...'] : shown;
}

function heading({ details, commit, relation, branch }: ChangeStatus, width: number): string[] {
  const place = branch ? ` on branch ${branch}` : '';
  if (!details) {
    const title = commit ? describeCommit(commit) : '';
    return commit
      ? [style.bold(title), `This commit${place} ${relation ? RELATIONS[relation.kind] : 'is pending'}.`]
      : [];
  }
  const { number, subject, url, current, status, wip, ...change } = details.change;
  const marks = [
    `Patch set ${current.number} for ${change.branch}`,
    status !== 'open' && status,
    wip && 'work in progress',
    change.private && 'private',
  ];
  const here = relation
    ? `Your commit ${shortHash(relation.commit.hash)}${place} ${RELATIONS[relation.kind]}.`
    : 'No branch here has it.';
  return [
    style.bold(wrap(`Change ${number}: ${subject}`, width)),
    url,
    wrap(`${marks.filter(Boolean).join(', ')}. ${here}`, width),
  ];
}

const TEST_STATES = {
  'not-started': 'not started',
  running: style.yellow('running'),
  passed: style.green('passed'),
  failed: style.red('failed'),
};

/** Only the first jobs, as many as `summaries`, show their summary. */
function jobLines(jobs: Details['failedJobs'], summaries: number, width: number): string[] {
  const quote = (line: string): string[] =>
    wrap(line, width - '    | '.length)
      .split('\n')
      .map((part) => `${style.dim('|')} ${part}`);
  return jobs.flatMap(({ name, url, summary = '', commands }, at) => {
    const told = at < summaries ? excerpt(summary, MOST.summaryLines).flatMap(quote) : [];
    const isNew = (command: string): boolean => !jobs.slice(0, at).some((job) => job.commands.includes(command));
    const here = commands.filter(isNew).map((command) => `Run it here: ${style.cyan(command)}`);
    return [`  ${style.bold(name)}`, ...[...told, ...(url ? [url] : []), ...here].map((line) => `    ${line}`)];
  });
}

function testLines({ tests, failedJobs, change }: Details, { rerun, relation }: ChangeStatus, width: number): string[] {
  const { state, earlier, patchSet, url } = tests;
  if (state === 'none') return [];
  const older =
    change.status === 'open' ? `the older patch set ${patchSet}, and that still counts` : `patch set ${patchSet}`;
  const carried = patchSet < change.current.number ? ` on ${older}` : '';
  const stale =
    relation?.kind === 'ahead' && state !== 'not-started' ? ` (patch set ${patchSet}, without your latest edits)` : '';
  const lines = [
    wrap(`Tests: ${TEST_STATES[state]}${carried || stale}`, width),
    ...(state === 'running' && url ? [`  ${url}`] : []),
  ];
  if (earlier) lines.push(style.dim(`  They ${earlier.state} on the older patch set ${earlier.patchSet}.`));
  lines.push(...excerpt(tests.reason ?? '', MOST.summaryLines).map((line) => wrap(line, width, '  ')));
  lines.push(...jobLines(failedJobs, earlier ? 0 : MOST.summaries, width));
  if (state === 'failed' && rerun)
    lines.push(wrap(`If your change is not the cause, '${rerun}' runs them again.`, width, '  '));
  return lines;
}

function reviewLines({ change, hasMergeConflict }: Details, width: number): string[] {
  const { review, status } = change;
  const votes = describeVotes(review?.votes.filter((vote) => !isTestVote(vote) && vote.label !== 'Hold') ?? []);
  const needs = unmetRequirements(change).map(({ meaning }) => meaning);
  // Holds and test results have lines of their own.
  const none = review?.votes.length ? 'none on Code-Review yet' : 'none yet';
  const lines = [`Votes: ${votes.join('; ') || none}`];
  if (status !== 'open') return votes.length > 0 ? lines.map((line) => wrap(line, width)) : [];
  for (const { by, reason = '' } of holdsOn(change))
    lines.push(
      `${style.yellow('On hold')} by ${nameOf(by)}${reason ? ': ' : '.'}${excerpt(reason, MOST.remarkLines).join(' ')}`,
    );
  if (waitsForRelease(change)) lines.push(`${style.yellow('On hold')} until the release freeze ends (wait-release).`);
  if (review?.unresolvedThreads) lines.push(`Threads: ${review.unresolvedThreads} unresolved`);
  if (hasMergeConflict) lines.push(`It does not merge cleanly into ${change.branch}.`);
  if (needs.length > 0) lines.push(`Still needs: ${[...new Set(needs)].join('; ')}`);
  return lines.map((line) => wrap(line, width, '  ').trimStart());
}

function newsLines({ message, comments }: News, { current }: Change, width: number): string[] {
  const remarks = [
    message.kind === 'upload' && `uploaded patch set ${message.patchSet}`,
    ...votesCast(message),
    message.patchSet < current.number && message.kind !== 'upload' && `on patch set ${message.patchSet}`,
  ].filter(Boolean);
  const said = comments.slice(0, MOST.comments).map(({ comment: { path, line, message: text }, thread }) => {
    const place = path === MESSAGE_PATH ? 'the commit message' : `${path}${line ? `:${line}` : ''}`;
    return `${place}${thread.unresolved ? '' : ' (resolved)'}: ${excerpt(text, 2).join(' ')}`;
  });
  const more =
    comments.length > MOST.comments ? [`and ${counted(comments.length - MOST.comments, 'more comment')}`] : [];
  return [
    wrap(`${style.bold(nameOf(message.author))}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`, width, '  '),
    ...[...excerpt(message.text, MOST.remarkLines), ...said, ...more].map((line) => wrap(line, width, '    ')),
  ];
}

function newsSection({ news, details }: ChangeStatus, width: number): string[] {
  if (!details || news.length === 0) return [];
  const left = news.length > MOST.news ? ` (the last ${MOST.news} of ${news.length}; 'gcr comments' has all)` : '';
  return [
    `New since you last acted${left}:`,
    ...news.slice(-MOST.news).flatMap((item) => newsLines(item, details.change, width)),
  ];
}

function workTreeLines({ unfinished, conflicts, staged, unstaged, untracked }: WorkTree, width: number): string[] {
  const groups = { 'In conflict': conflicts, Staged: staged, 'Edited, not staged': unstaged, Untracked: untracked };
  const lines = Object.entries(groups)
    .filter(([, paths]) => paths.length > 0)
    .map(
      ([title, paths]) =>
        `${title}: ${paths.slice(0, MOST.files).join(', ')}${paths.length > MOST.files ? ` and ${paths.length - MOST.files} more` : ''}`,
    );
  return [
    ...(unfinished ? [`A ${unfinished.name} is unfinished.`] : []),
    ...lines.map((line) => wrap(line, width, '  ').trimStart()),
  ];
}

function stackLines({ others }: ChangeStatus, width: number): string[] {
  const lines = others.flatMap(({ relation: { commit, change }, step }) => [
    truncate(`  ${change ? `Change ${change.number}` : shortHash(commit.hash)}: ${subjectOf(commit.message)}`, width),
    wrap(describeStep(step), width, '    '),
  ]);
  return lines.length > 0 ? ['Also on this branch:', ...lines] : [];
}

function stepLines({ step, stepOf, branch, isCurrentBranch, commit, details }: ChangeStatus, width: number): string[] {
  if (!commit && !details && step.whose === 'nobody' && !step.next)
    return [
      wrap(
        `Nothing is pending${branch ? ` on ${branch}` : ''}. 'gcr change NAME' starts a branch, and 'gcr pending' lists your changes.`,
        width,
      ),
    ];
  const command = commandOf(step, isCurrentBranch ? undefined : branch);
  const reason = stepOf
    ? `${step.reason} (${stepOf.change ? `change ${stepOf.change.number}` : shortHash(stepOf.commit.hash)})`
    : step.reason;
  return [wrap(describeStep({ ...step, reason }), width), ...(command ? [`Next: ${style.cyan(command)}`] : [])];
}

export function renderStatus(status: ChangeStatus, width: number): string {
  const { details, workTree, isCurrentBranch } = status;
  const sections = [
    heading(status, width),
    details ? [...testLines(details, status, width), ...reviewLines(details, width)] : [],
    newsSection(status, width),
    stackLines(status, width),
    isCurrentBranch || workTree.unfinished ? workTreeLines(workTree, width) : [],
    stepLines(status, width),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
