import { refuseOverwritingFiles } from '../../git/in-the-way.ts';
import {
  dropStopComments,
  forgetRebase,
  neverBegan,
  type RebaseResult,
  replay,
  stoppedSubject,
} from '../../git/rebase.ts';
import { operationInProgress } from '../../git/repository.ts';
import { readStatus } from '../../git/status.ts';
import { openEntry, unfinishedEntry } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { commentMarkFor } from '../../model/message-form.ts';
import type { Relation } from '../../model/relation.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { settingsOfChoice } from '../server/target.ts';
import { followingBranches } from '../stack/followers.ts';
import type { Stack } from '../stack/stack.ts';
import { type Upstream, upstreamName } from '../stack/upstream.ts';
import { checkPlan } from './check.ts';
import { finishSync, noteStop, WAY_ON } from './finish.ts';
import { clearSyncState, MARK_REPLAYED, type SyncState, saveSyncState, type TakenIn } from './state.ts';
import { restoreWork, snapshotWork } from './uncommitted.ts';

/** Under rerere.autoUpdate, git resolves and stages a conflict that it has seen before, and still stops. */
async function reusedResolutions(
  project: Project,
  state: SyncState,
  subject: string,
  paths: string[],
): Promise<GcrError> {
  await noteStop(project, { ...state, conflicts: paths });
  return new GcrError(`"${subject}" conflicts in these files, which git has resolved as you did before:`, {
    why: listed(paths),
    next: ["Look them over with 'git diff --cached', then run 'gcr sync --continue'.", ...WAY_ON.slice(1)],
  });
}

async function conflictAt(project: Project, state: SyncState, result: RebaseResult): Promise<GcrError | undefined> {
  const { git } = project;
  const [{ conflicts, unstaged }, subject] = await Promise.all([readStatus(git), stoppedSubject(git)]);
  if (conflicts.length === 0) {
    if (result.autoResolved.length > 0) return reusedResolutions(project, state, subject, result.autoResolved);
    if (unstaged.length === 0 || !result.wantsStaging) return undefined;
    return new GcrError('git cannot go on while these files have unstaged edits:', {
      why: listed(unstaged),
      next: "Run 'git add FILE' to make them part of the commit that conflicted, then 'gcr sync --continue'.",
    });
  }
  const paths = conflicts.map(({ path }) => path);
  await noteStop(project, { ...state, conflicts: paths });
  const next = state.stash ? [...WAY_ON, 'Either way, your uncommitted edits come back.'] : WAY_ON;
  return new GcrError(`"${subject}" conflicts in these files:`, { why: listed(paths), next });
}

/** For a rebase that git gave up, or was killed in, after it had only set the uncommitted work aside. */
export async function putWorkBack(project: Project, state: SyncState): Promise<void> {
  await restoreWork(project, state);
  forgetRebase(project);
}

/** Explains a rebase that has stopped, or wraps the sync up if it has ended. */
export async function afterRebase(project: Project, state: SyncState, result: RebaseResult): Promise<void> {
  const advised = (failure: GcrError, next: string): GcrError => {
    if (failure.next.length === 0) failure.next.push(next);
    return failure;
  };
  if (neverBegan(project)) await putWorkBack(project, state);
  if (operationInProgress(project) === 'rebase') {
    if (state.commentMark) dropStopComments(project, state.commentMark);
    const failure = (await conflictAt(project, state, result)) ?? result.failure;
    throw advised(failure, "Mend that and run 'gcr sync --continue', or give up with 'gcr sync --abort'.");
  }
  await finishSync(project, state);
  if (!result.ok) throw advised(result.failure, "Nothing was changed. Mend that, then run 'gcr sync' again.");
}

export interface RebasePlan {
  /** Lines for git's rebase: `pick HASH` and `fixup HASH`. */
  todo: string[];
  /** The messages that the rebase will write. */
  messages: string[];
  records: SyncState['records'];
  takenIn?: Relation[];
  /** Pending commits that the user chose to drop. */
  dropped?: Commit[];
  command?: string;
}

function picksOf(todo: string[]): string[][] {
  const picks: string[][] = [];
  for (const [verb, hash = ''] of todo.map((line) => line.split(' '))) {
    if (verb === 'fixup') picks.at(-1)?.push(hash);
    else picks.push([hash]);
  }
  return picks;
}

function takenInOf({ change, base, descendsFrom = base, isOtherWork }: Relation): TakenIn[] {
  if (!change) return [];
  const had = isOtherWork ? undefined : base?.commit;
  return [{ changeId: change.changeId, had, theirs: change.current.commit, wentBack: descendsFrom !== base }];
}

/** Checks a plan, replays it on the upstream, and checks the result. `known` are the stack's changes on the server. */
export async function applyPlan(
  project: Project,
  stack: Stack,
  upstream: Upstream,
  plan: RebasePlan,
  known: Change[],
): Promise<void> {
  const { todo, records, dropped = [], takenIn = [] } = plan;
  const picks = picksOf(todo);
  const [{ stash, vanished }, followers] = await Promise.all([
    snapshotWork(project),
    followingBranches(project, stack.commits),
    refuseOverwritingFiles(project, stack.head, [upstream.commit, ...picks.flat()]),
  ]);
  const intent = {
    onto: upstream.commit,
    pending: stack.commits.map(({ hash }) => hash),
    picks,
    followers,
  };
  const wanted = stack.commits.filter((commit) => !dropped.some(({ hash }) => hash === commit.hash));
  const faults = await checkPlan(project, wanted, intent, known);
  if (faults.length > 0) {
    throw new GcrError('the sync would lose work, so nothing was changed', {
      why: listed(faults),
      next: `Run 'git rebase --rebase-merges --autostash ${upstreamName(upstream)}' to rebase the commits as they are.`,
    });
  }
  // When git commits after a conflict it drops the lines that look like comments, so no message line may look so.
  const configured = project.config.commentMark ?? '#';
  const mark = commentMarkFor(plan.messages.join('\n'), configured.length === 1 ? configured : undefined);
  const commentMark = mark === configured ? undefined : mark;
  const { head } = stack;
  const settings = settingsOfChoice(project);
  const state: SyncState = {
    branch: project.head.branch,
    head,
    stash,
    vanished,
    records,
    takenIn: takenIn.flatMap(takenInOf),
    settings,
    commentMark,
    command: plan.command,
    plan: intent,
    conflicts: [],
  };
  // A backport has opened its own entry, so that one undo takes back its branch too.
  if (!unfinishedEntry(project))
    openEntry(project, {
      kind: 'checkout',
      command: 'sync',
      stash,
      refs: [...records.map(([name]) => name), ...followers],
      settings: settings.map(([key, after]) => ({ key, before: project.config.get(key) ?? null, after })),
    });
  clearSyncState(project);
  saveSyncState(project, state);
  const result = await replay(project.git, { head, onto: intent.onto, todo: [...todo, MARK_REPLAYED], commentMark });
  await afterRebase(project, state, result);
}
