import type { Status } from '../git/status.ts';
import { shortHash } from '../model/commit.ts';
import { LIMITS } from '../model/limits.ts';
import { subjectOf } from '../model/message.ts';
import { counted } from '../model/words.ts';
import type { PendingBranch, PendingCommit } from '../workflows/pending/pending.ts';
import { style } from './style.ts';
import { describeVotes, formatVote } from './votes.ts';

const isMailed = ({ commit, change }: PendingCommit): boolean => change?.current.commit === commit.hash;
const isSubmitted = ({ change }: PendingCommit): boolean => change?.status === 'merged';

function inBrackets(remarks: (string | false | undefined | 0)[]): string {
  const present = remarks.filter(Boolean);
  return present.length > 0 ? ` (${present.join(', ')})` : '';
}

function branchHeading({ name, tip, commits, upstream, behind, uncommitted, tooDeep }: PendingBranch): string {
  const base = commits.at(-1)?.commit.parents[0];
  const remarks = inBrackets([
    uncommitted && (name ? 'current branch' : 'detached'),
    commits.length > 0 && commits.every(isMailed) && 'all mailed',
    commits.length > 0 && commits.every(isSubmitted) && 'all submitted',
    behind && `${behind} behind`,
    (tooDeep || !['main', 'master'].includes(upstream.branch)) && `tracking ${upstream.branch}`,
    tooDeep && `over ${LIMITS.stackDepth} commits ahead: is that the right upstream?`,
  ]);
  return `${style.bold(name ?? 'HEAD')}${base ? ` ${shortHash(base)}..${shortHash(tip)}` : ''}${remarks}`;
}

function section(title: string, items: string[]): string[] {
  return items.length > 0 ? [`\t${title}:`, ...items.map((item) => `\t\t${item}`)] : [];
}

function uncommittedLines({ untracked, unstaged, staged, conflicts }: Status): string[] {
  const lines = [
    ...section(
      'Files in conflict',
      conflicts.map(({ path }) => path),
    ),
    ...section('Files untracked', untracked),
    ...section('Files unstaged', unstaged),
    ...section('Files staged', staged),
  ];
  return lines.length > 0 ? ['+ uncommitted changes', ...lines] : [];
}

function stateRemarks(entry: PendingCommit): (string | false | undefined | 0)[] {
  const { commit, change } = entry;
  const unresolved = change?.status === 'open' && change.review?.unresolvedThreads;
  return [
    isMailed(entry) && 'mailed',
    isSubmitted(entry) && 'submitted',
    change?.status === 'abandoned' && 'abandoned',
    change?.wip && 'work in progress',
    change?.private && 'private',
    commit.parents[1] && `merge=${shortHash(commit.parents[1])}`,
    unresolved && counted(unresolved, 'unresolved comment'),
  ];
}

function turnLines({ turn, change }: PendingCommit, { name, uncommitted }: PendingBranch): string[] {
  if (!turn) return [];
  const blockers = change?.status === 'open' ? (change.review?.blockers ?? []) : [];
  const whose = { yours: style.yellow('Your turn'), reviewers: "Reviewers' turn", nobody: 'Finished' }[turn.whose];
  const commands = [!uncommitted && turn.whose === 'yours' && `gcr change ${name}`, turn.next].filter(Boolean);
  const next = turn.next ? ` Next: ${style.cyan(commands.join('; '))}` : '';
  return [
    ...(blockers.length > 0 ? [`\tStill needs: ${blockers.join(', ')}`] : []),
    `\t${whose}: ${turn.reason}.${next}`,
  ];
}

function shortCommit(entry: PendingCommit, branch: PendingBranch): string[] {
  const { commit, change } = entry;
  const scores = change?.review?.votes.filter(({ label }) => label === 'Code-Review').map(({ value }) => value) ?? [];
  const review =
    change && [`CL ${change.number}`, ...[...new Set(scores)].sort((a, b) => a - b).map(formatVote)].join(' ');
  return [
    `+ ${shortHash(commit.hash)} ${subjectOf(commit.message)}${inBrackets([review, ...stateRemarks(entry)])}`,
    ...turnLines(entry, branch).slice(-1),
  ];
}

function longCommit(entry: PendingCommit, branch: PendingBranch): string[] {
  const { commit, change } = entry;
  return [
    `+ ${shortHash(commit.hash)}${change ? ` ${change.url}` : ''}${inBrackets(stateRemarks(entry))}`,
    ...commit.message
      .trimEnd()
      .split('\n')
      .map((line) => `\t${line}`),
    '',
    ...section('Votes', describeVotes(change?.review?.votes ?? [])),
    ...section(
      'Files in this change',
      commit.files.map(({ path }) => path),
    ),
    ...turnLines(entry, branch),
    '',
  ];
}

export function renderPending(branches: PendingBranch[], short: boolean): string {
  const blocks = branches.map((branch) => {
    const uncommitted = branch.uncommitted ? uncommittedLines(branch.uncommitted) : [];
    const commits = branch.commits.flatMap((entry) => (short ? shortCommit : longCommit)(entry, branch));
    return [branchHeading(branch), ...uncommitted, ...(uncommitted.length > 0 && !short ? [''] : []), ...commits]
      .join('\n')
      .trimEnd();
  });
  return blocks.join('\n\n');
}
