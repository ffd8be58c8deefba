// What has to happen in this clone before the server's side of a change matters.
import { isMerge, shortHash } from './commit.ts';
import { hasConflictMarkers } from './conflict-markers.ts';
import { isFixup } from './message.ts';
import type { Relation } from './relation.ts';
import { type Step, yours, yoursOnBranch } from './step.ts';
import { shellQuote } from './words.ts';

export interface WorkTree {
  /** A sync, rebase or merge that is under way, and the command that goes on with it. */
  unfinished?: { name: string; resume: string };
  staged: string[];
  unstaged: string[];
  untracked: string[];
  conflicts: string[];
  /** On a stack: `gcr change --absorb` would place at least one of the edits. */
  isAbsorbable?: boolean;
}

/** The pending commit that is a change. */
export interface LocalCommit {
  relation: Relation;
  /** Of its whole branch, oldest first. */
  stack: Relation[];
  /** Only the current branch has it. */
  workTree: WorkTree | undefined;
}

/** What to put after a command to name the commit: nothing for the only one of its branch. */
export function revisionOf({ relation, stack }: LocalCommit): string {
  return stack.length > 1 ? ` ${shortHash(relation.commit.hash)}` : '';
}

export function openParentOf({ relation, stack }: LocalCommit): number | undefined {
  return stack.slice(0, stack.indexOf(relation)).findLast(({ change }) => change?.status === 'open')?.change?.number;
}

export function unfinishedStep({ unfinished, conflicts }: WorkTree): Step | undefined {
  if (!unfinished)
    return conflicts[0] ? yours('resolve the conflicts', `git add ${shellQuote(conflicts[0])}`) : undefined;
  return yours(
    `${conflicts.length > 0 ? 'resolve the conflicts, then ' : ''}finish the ${unfinished.name}`,
    unfinished.resume,
  );
}

/** `pending` counts the commits that the edits could go into. */
export function uncommittedStep({ staged, unstaged, isAbsorbable }: WorkTree, pending: number): Step | undefined {
  if (staged.length + unstaged.length === 0) return undefined;
  const onStack = isAbsorbable ? ' --absorb' : ' --into HEAD -q';
  const how = pending > 1 ? onStack : ' -q'.repeat(pending);
  return yours('there are uncommitted edits', `gcr change${unstaged.length > 0 ? ' -a' : ''}${how}`);
}

/** Why `gcr mail` would refuse this commit, and any above it. */
function obstacle({ kind, change, commit }: Relation, stack: Relation[]): Step | undefined {
  const newId = `gcr change${stack.length > 1 ? ` --into ${shortHash(commit.hash)}` : ''} --new-id -q`;
  const name = `change ${change?.number}`;
  if (kind === 'behind' || kind === 'diverged') return yoursOnBranch('the server has a newer patch set', 'gcr sync');
  if (kind === 'no-common-base')
    return yoursOnBranch(
      `it has the Change-Id of ${name}, but may be other work (if not: 'gcr sync --combine')`,
      newId,
    );
  if (kind === 'other-branch')
    return yoursOnBranch(`${name} is for ${change?.branch}`, `gcr sync --branch ${shellQuote(change?.branch ?? '')}`);
  if (kind === 'merged-with-more') return yoursOnBranch(`${name} is merged without your latest edits`, 'gcr sync');
  if (kind === 'reland') return yoursOnBranch(`it has the Change-Id of ${name}, which is merged`, newId);
  return undefined;
}

function unfitForMail({ kind, change, commit }: Relation, stack: Relation[]): Step | undefined {
  const isOnPending = stack.some((other) => commit.parents.includes(other.commit.hash));
  if (isMerge(commit) && isOnPending) return yoursOnBranch("it has a merge, such as 'git pull' leaves", 'gcr sync');
  if (kind === 'merged') return yoursOnBranch(`change ${change?.number}, below it, is merged`, 'gcr sync');
  if (kind === 'abandoned')
    return yoursOnBranch(`change ${change?.number}, below it, is abandoned`, `gcr sync --drop ${change?.number}`);
  if (isFixup(commit.message) && !isOnPending)
    return yoursOnBranch('a fixup has no commit to go into', `gcr reword ${shortHash(commit.hash)}`);
  if (isFixup(commit.message)) return yoursOnBranch('a fixup is waiting to be folded in', 'gcr mail --fold');
  if (hasConflictMarkers(commit.message)) return yoursOnBranch('its message has conflict markers', 'gcr reword');
  return /do not mail/i.test(commit.message) ? yoursOnBranch('it is marked DO NOT MAIL', 'gcr reword') : undefined;
}

/** The first thing in the way of `gcr mail` for this commit, which takes those below it along. */
export function mailObstacle({ relation, stack }: LocalCommit): Step | undefined {
  const sent = stack.slice(0, stack.indexOf(relation) + 1);
  return sent.map((each) => obstacle(each, stack) ?? unfitForMail(each, stack)).find(Boolean);
}

/** Undefined once the server has the commit, or a rebase of it. */
export function exchangeStep(local: LocalCommit): Step | undefined {
  const { kind } = local.relation;
  if (kind !== 'not-mailed' && kind !== 'ahead') return obstacle(local.relation, local.stack);
  const reason = kind === 'ahead' ? 'it has changed since the last mail' : 'it is not mailed yet';
  return mailObstacle(local) ?? yoursOnBranch(reason, `gcr mail${revisionOf(local)}`);
}
