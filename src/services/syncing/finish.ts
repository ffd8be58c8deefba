import { sparingAssumedUnchanged } from '../../git/assumed-unchanged.ts';
import { snapshotTree } from '../../git/checkout.ts';
import { findCommit, resolveCommit } from '../../git/commits.ts';
import { writeLocalConfig } from '../../git/config.ts';
import { copyNotes } from '../../git/notes.ts';
import { readRefs } from '../../git/ref-state.ts';
import { branchRef, updateRefs } from '../../git/refs.ts';
import { resetFiles } from '../../git/staging.ts';
import { readStatus } from '../../git/status.ts';
import { treeOf } from '../../git/trees.ts';
import { closeAbandonedEntry, closeEntry, dropOpenEntry } from '../../journal/journal.ts';
import { describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { openProject, type Project } from '../project/project.ts';
import { branchMoves } from '../stack/followers.ts';
import { checkUncommitted } from '../stack/rewrite-check.ts';
import { noteUntracked } from '../stack/swept-in.ts';
import { checkResult, type SyncReport } from './check.ts';
import { missingCommentLines, restoreCommentLines } from './comment-lines.ts';
import { recordsEarned } from './left-out.ts';
import {
  clearSyncState,
  forgetReplay,
  loadSyncState,
  replayedTip,
  type SyncState,
  saveSyncState,
  tipNow,
  wasCarriedOut,
  wasReplayed,
} from './state.ts';
import { inTheWayBack, keepLaterEdits, restoreStaging, restoreWork } from './uncommitted.ts';

export const WAY_ON = [
  "Edit those files to keep what you want, then run 'gcr sync --continue'.",
  "Or go back to how things were with 'gcr sync --abort'.",
];

/** Records a conflict. */
export async function noteStop(project: Project, state: SyncState): Promise<void> {
  const [head, files] = await Promise.all([
    resolveCommit(project.git, 'HEAD'),
    state.stop?.files ?? snapshotTree(project, { all: true }),
    noteUntracked(project),
  ]);
  saveSyncState(project, { ...state, stop: { head, files } });
}

/** Undefined if the rebase was given up, or was checked before the uncommitted work conflicted. */
async function checkSync(project: Project, { plan, stop, stashConflict }: SyncState): Promise<SyncReport | undefined> {
  const tip = replayedTip(project);
  return plan && tip && !stashConflict ? checkResult(project.git, plan, tip, stop !== undefined) : undefined;
}

/** Moves what goes with the rebased commits: gcr's records, the target branch, other branches and notes. */
async function moveFollowers(project: Project, state: SyncState, report: SyncReport | undefined): Promise<void> {
  const { git } = project;
  await updateRefs(git.quietly(), await recordsEarned(project, state), 'sync');
  await writeLocalConfig(git, state.settings ?? []);
  if (!report) return;
  await updateRefs(git, branchMoves(project, state.plan?.followers ?? [], report.successors), 'sync');
  await copyNotes(project, report.replaced);
}

function mentionDropped({ context: { dialog } }: Project, { upstream, dropped, warnings }: SyncReport): void {
  for (const warning of warnings) dialog.warn(warning);
  for (const commit of upstream)
    dialog.say(
      `Dropped ${describeCommit(commit)} (the upstream already has its edits, or a change below it does); 'gcr undo' brings it back.`,
    );
  for (const commit of dropped)
    dialog.say(
      `Dropped ${describeCommit(commit)} (nothing was left of it after the conflict); 'gcr undo' brings it back.`,
    );
}

/** The sync is completed and then undone, so that `gcr redo` can overrule the check. */
async function putBack(project: Project, state: SyncState, tip: string, faults: string[]): Promise<never> {
  if ((await inTheWayBack(project, state)).length > 0) await keepLaterEdits(project, state);
  await sparingAssumedUnchanged(project, tip, () => resetFiles(project.git, tip));
  await closeEntry(project);
  await (await import('../stack/undoing.ts')).undoLast(await openProject(project.context));
  await restoreWork(project, state);
  clearSyncState(project);
  throw new GcrError('the sync would have lost or misplaced work, so everything is back as it was', {
    why: listed(faults),
    next: [
      `Run '${state.command ?? 'gcr sync'}' to try again.`,
      "If that result is what you meant, 'gcr redo' keeps it.",
    ],
  });
}

async function endSync(project: Project, state: SyncState, conflicts: string[]): Promise<void> {
  if (conflicts.length > 0 && wasReplayed(project)) {
    if (!state.stashConflict) await noteStop(project, { ...state, conflicts, stashConflict: true });
    throw new GcrError('the commits are rebased, but your uncommitted edits conflict with the new code', {
      why: listed(conflicts),
      next: WAY_ON,
    });
  }
  if (state.stashConflict)
    project.context.dialog.say("A copy of your edits from before the sync is in 'git stash list'.");
  const isCheckedOut = !state.branch || project.head.branch === undefined || project.head.branch === state.branch;
  if (state.stash && isCheckedOut && conflicts.length === 0) {
    const head = await findCommit(project.git, state.branch ? branchRef(state.branch) : 'HEAD');
    if (head) await restoreStaging(project, state, head);
  }
  clearSyncState(project);
}

async function stashConflicts({ git }: Project, { stash }: SyncState): Promise<string[]> {
  return stash ? (await readStatus(git)).conflicts.map(({ path }) => path) : [];
}

/** The state of a sync whose uncommitted work did not go back cleanly. If git ended the rebase, gcr has not noted that. */
export async function atStashConflict(project: Project, state: SyncState): Promise<SyncState | undefined> {
  if (state.stashConflict) return state;
  const head = replayedTip(project);
  if (!head || (await stashConflicts(project, state)).length === 0) return undefined;
  return { ...state, stop: { head, files: state.stop?.files ?? (await treeOf(project.git, head)) } };
}

/** Ends a sync whose rebase gcr has just seen end, whether it went through or was given up. */
export async function finishSync(project: Project, state: SyncState): Promise<void> {
  const [report, conflicts] = await Promise.all([checkSync(project, state), stashConflicts(project, state)]);
  const tip = replayedTip(project);
  if (wasReplayed(project)) await moveFollowers(project, state, report);
  if (report && tip) {
    const { faults } = report;
    if (state.stash && conflicts.length === 0) {
      const files = await snapshotTree(project, { all: true });
      faults.push(...(await checkUncommitted(project.git, [state.head, state.stash], [tip, files])));
    }
    if (faults.length > 0) await putBack(project, state, tip, faults);
    mentionDropped(project, report);
    // gcr keeps such lines, so here it was the user who committed, and the message is theirs.
    for (const loss of await missingCommentLines(project, state, tip)) project.context.dialog.say(loss);
  }
  await endSync(project, state, conflicts);
  await closeEntry(project);
}

/** The user may have worked on since, so putting things back is left to them. */
function stopForLosses(faults: string[], stripped: string[]): void {
  if (faults.length === 0 && stripped.length === 0) return;
  if (faults.length === 0) {
    throw new GcrError('git finished the last sync, and took lines of a message for comments', {
      why: listed(stripped),
      next: 'Then run this command again.',
    });
  }
  throw new GcrError('the last sync, which git finished, lost or misplaced work', {
    why: [listed(faults).replaceAll(/ would (?=\w)/g, ' did '), ...stripped].join('\n'),
    next: ["Run 'gcr undo' to go back to before it.", 'If that result is what you meant, run this command again.'],
  });
}

/** Tidies up after a sync that was killed, or whose rebase was ended with git itself. True if it gave a warning. */
export async function finishAbandonedSync(opened: Project): Promise<boolean> {
  const state = loadSyncState(opened);
  if (!state) {
    await closeAbandonedEntry(await openProject(opened.context), replayedTip(opened));
    return false;
  }
  if (!wasCarriedOut(opened, state)) forgetReplay(opened);
  await restoreCommentLines(opened, state);
  // The refs as they are stored: `openProject` shows the sync's records ahead of time.
  const project = { ...opened, ...(await readRefs(opened.git)) };
  const [tip, now] = [replayedTip(project), tipNow(project, state)];
  const stripped = tip && now ? await missingCommentLines(project, state, now) : [];
  // Whatever moved the branch after a sync was given up is not the sync's doing.
  if (!wasReplayed(project)) dropOpenEntry(project);
  const report = await checkSync(project, state);
  const { faults = [], warnings = [] } = report ?? {};
  if (report && faults.length === 0) mentionDropped(project, report);
  if (wasReplayed(project)) await moveFollowers(project, state, report);
  await endSync(project, state, await stashConflicts(project, state));
  await closeAbandonedEntry(await openProject(project.context), tip);
  stopForLosses(faults, stripped);
  return warnings.length > 0;
}
