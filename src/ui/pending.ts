import type { Status } from '../git/status.ts';
import { type Change, nameOf } from '../model/change.ts';
import { shortHash } from '../model/commit.ts';
import { unmetRequirements } from '../model/holds.ts';
import { LIMITS } from '../model/limits.ts';
import { subjectOf } from '../model/message.ts';
import type { Step } from '../model/step.ts';
import { truncate, widthOf } from '../model/width.ts';
import { counted } from '../model/words.ts';
import type { Pending, PendingBranch } from '../workflows/pending/pending.ts';
import type { PendingCommit, RemoteChange } from '../workflows/pending/server-half.ts';
import { commandOf, describeStep } from './step.ts';
import { style, styledWidth } from './style.ts';
import { describeVotes, formatVote } from './votes.ts';
import { wrap } from './wrap.ts';

/** A pipe gets git-codereview's tabs and whole lines. A terminal gets narrower margins, so that a message fits. */
interface Layout {
  width: number;
  margin: string;
  /** For gcr's own sentences, which are folded in a pipe too. */
  proseWidth: number;
}

function layoutFor(width: number): Layout {
  return Number.isFinite(width)
    ? { width, margin: '  ', proseWidth: width - 2 }
    : { width, margin: '\t', proseWidth: 72 };
}

type Remark = string | false | undefined | 0;

/** Shorter than this, a title says too little, and its remarks go to a line of their own. */
const SHORTEST_TITLE = 40;

const isMailed = ({ commit, change }: PendingCommit): boolean => change?.current.commit === commit.hash;
const isSubmitted = ({ change }: PendingCommit): boolean => change?.status === 'merged';

function inBrackets(remarks: Remark[]): string {
  const present = remarks.filter(Boolean);
  return present.length > 0 ? ` (${present.join(', ')})` : '';
}

function withRemarks(title: string, remarks: string, { width, margin }: Layout): string[] {
  if (!remarks || styledWidth(title + remarks) <= width) return [title + remarks];
  return [title, wrap(remarks.trim(), width, margin)];
}

function prose(text: string, { margin, proseWidth }: Layout): string[] {
  return wrap(text, proseWidth)
    .split('\n')
    .map((line) => margin + line);
}

function branchHeading(branch: PendingBranch, layout: Layout): string[] {
  const { name, tip, commits, upstream, behind, uncommitted, tooDeep } = branch;
  const base = commits.at(-1)?.commit.parents[0];
  const remarks = inBrackets([
    uncommitted && (name ? 'current branch' : 'detached'),
    commits.length > 0 && commits.every(isMailed) && 'all mailed',
    commits.length > 0 && commits.every(isSubmitted) && 'all submitted',
    behind && `${behind} behind`,
    (tooDeep || !['main', 'master'].includes(upstream.branch)) && `tracking ${upstream.branch}`,
    tooDeep && `over ${LIMITS.stackDepth} commits ahead: is that the right upstream?`,
  ]);
  const range = base ? ` ${shortHash(base)}..${shortHash(tip)}` : '';
  return withRemarks(style.bold(name ?? 'HEAD') + range, remarks, layout);
}

function section(title: string, items: string[], { margin }: Layout): string[] {
  return items.length > 0 ? [`${margin}${title}:`, ...items.map((item) => margin + margin + item)] : [];
}

function uncommittedLines({ untracked, unstaged, staged, conflicts }: Status, layout: Layout): string[] {
  const inConflict = conflicts.map(({ path }) => path);
  const lines = [
    ...section('Files in conflict', inConflict, layout),
    ...section('Files untracked', untracked, layout),
    ...section('Files unstaged', unstaged, layout),
    ...section('Files staged', staged, layout),
  ];
  return lines.length > 0 ? ['+ uncommitted changes', ...lines] : [];
}

function stateRemarks(entry: PendingCommit): Remark[] {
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

/** `branch` holds the change and is not the current one. A command is never folded, so that it can be copied. */
function stepLines(step: Step | undefined, branch: string | undefined, layout: Layout): string[] {
  if (!step) return [];
  const [sentence, command] = [describeStep(step), commandOf(step, branch)];
  if (!command) return prose(sentence, layout);
  const next = `Next: ${style.cyan(command)}`;
  if (styledWidth(`${sentence} ${next}`) <= layout.proseWidth) return [`${layout.margin}${sentence} ${next}`];
  return [...prose(sentence, layout), layout.margin + next];
}

function numberAndScores({ number, review }: Change): string {
  const scores = review?.votes.filter(({ label }) => label === 'Code-Review').map(({ value }) => value) ?? [];
  return [`CL ${number}`, ...[...new Set(scores)].sort((a, b) => a - b).map(formatVote)].join(' ');
}

function oneLine(title: string, remarks: string, layout: Layout): string[] {
  const { width } = layout;
  if (widthOf(title + remarks) <= width) return [title + remarks];
  const room = width - widthOf(remarks);
  return withRemarks(truncate(title, room >= SHORTEST_TITLE ? room : width), remarks, layout);
}

function shortCommit(entry: PendingCommit, elsewhere: string | undefined, layout: Layout): string[] {
  const { commit, change, step } = entry;
  const remarks = inBrackets([change && numberAndScores(change), ...stateRemarks(entry)]);
  return [
    ...oneLine(`+ ${shortHash(commit.hash)} ${subjectOf(commit.message)}`, remarks, layout),
    ...stepLines(step, elsewhere, layout),
  ];
}

function longCommit(entry: PendingCommit, elsewhere: string | undefined, layout: Layout): string[] {
  const { commit, change, step } = entry;
  const { width, margin } = layout;
  const title = `+ ${shortHash(commit.hash)}${change ? ` ${change.url}` : ''}`;
  const message = wrap(commit.message.trimEnd(), width - margin.length).split('\n');
  const votes = describeVotes(change?.review?.votes ?? []).flatMap((vote) =>
    wrap(vote, width - 2 * margin.length).split('\n'),
  );
  const paths = commit.files.map(({ path }) => path);
  const needs = new Set(change ? unmetRequirements(change).map(({ meaning }) => meaning) : []);
  return [
    ...withRemarks(title, inBrackets(stateRemarks(entry)), layout),
    ...message.map((line) => margin + line),
    '',
    ...section('Votes', votes, layout),
    ...section('Files in this change', paths, layout),
    ...(needs.size > 0 ? prose(`Still needs: ${[...needs].join('; ')}`, layout) : []),
    ...stepLines(step, elsewhere, layout),
    '',
  ];
}

function branchLines(branch: PendingBranch, short: boolean, layout: Layout): string[] {
  const uncommitted = branch.uncommitted ? uncommittedLines(branch.uncommitted, layout) : [];
  const elsewhere = branch.uncommitted ? undefined : branch.name;
  return [
    ...branchHeading(branch, layout),
    ...uncommitted,
    ...(uncommitted.length > 0 && !short ? [''] : []),
    ...branch.commits.flatMap((entry) => (short ? shortCommit : longCommit)(entry, elsewhere, layout)),
  ];
}

function remoteLines(title: string, entries: RemoteChange[], short: boolean, layout: Layout): string[] {
  const lines = entries.flatMap(({ change, isOwn, step }) => [
    ...oneLine(`+ ${change.subject}`, inBrackets([numberAndScores(change), !isOwn && nameOf(change.owner)]), layout),
    ...(short ? [] : [layout.margin + change.url]),
    ...stepLines(step, undefined, layout),
  ]);
  return lines.length > 0 ? [style.bold(title), ...lines] : [];
}

export function renderPending({ branches, remoteChanges = [] }: Pending, short: boolean, width: number): string {
  const layout = layoutFor(width);
  const own = remoteChanges.filter(({ isOwn }) => isOwn);
  const others = remoteChanges.filter(({ isOwn }) => !isOwn);
  const blocks = [
    ...branches.map((branch) => branchLines(branch, short, layout)),
    remoteLines('Your open changes with no branch here', own, short, layout),
    remoteLines('Awaiting your attention', others, short, layout),
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n').trimEnd())
    .join('\n\n');
}
