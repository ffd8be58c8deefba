import { rmSync } from 'node:fs';
import { commitFromFile } from '../../git/staging.ts';
import { closeEntry, expectCommit, recorded } from '../../journal/journal.ts';
import { statePath } from '../../journal/store.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { subjectOf } from '../../model/message.ts';
import { requireFormatted } from '../../services/hooks/format-gate.ts';
import { hasOtherHook, hookOutput } from '../../services/hooks/hooks.ts';
import { HOOK_NAMES } from '../../services/hooks/scripts.ts';
import { mentionDraft } from '../../services/message/editing.ts';
import { requireSameHead } from '../../services/project/lock.ts';
import type { Project } from '../../services/project/project.ts';
import type { Stack } from '../../services/stack/stack.ts';
import { writeAtomically } from '../../system/files.ts';
import { composeMessage, draftFor, type MessageOptions } from './compose.ts';

export interface CommitOptions extends MessageOptions {
  /** False skips gofmt and every commit hook. */
  verify?: boolean;
  /** The gofmt check, if the caller has begun it. */
  formatted?: Promise<void>;
}

export function checkFormatting(project: Project, base: string, { verify, all = false }: CommitOptions): Promise<void> {
  return verify === false || project.context.dryRun ? Promise.resolve() : requireFormatted(project, { base, all });
}

export interface CommitOutcome {
  /** The commit that was replaced, if any. */
  amended: Commit | undefined;
  message: string;
  hash: string;
}

async function runGitCommit(project: Project, message: string, amend: boolean, options: CommitOptions): Promise<void> {
  const { context } = project;
  // gcr's own hooks would have nothing left to do.
  const verify = options.verify !== false && HOOK_NAMES.some((name) => hasOtherHook(project, name));
  const file = statePath(project, 'MESSAGE');
  if (!context.dryRun) writeAtomically(file, message);
  try {
    if (await commitFromFile(project, file, { amend, all: options.all ?? false, verify }, hookOutput(context))) return;
    throw new GcrError('git made no commit', {
      next: "Mend what git or its hook says above, then run 'gcr change' again.",
    });
  } finally {
    if (!context.dryRun) rmSync(file, { force: true });
  }
}

/** The commit's undo entry: its own, the one that the caller has opened, or that of the rebase that it is a part of. */
type Journaling = 'own' | 'open' | 'rebase';

async function applyCommit(
  project: Project,
  stack: Stack,
  amended: Commit | undefined,
  message: string,
  options: CommitOptions,
  journal: Journaling,
): Promise<string> {
  if (amended && amended.hash !== stack.head)
    return (await import('./into.ts')).amendBelow(project, stack, amended, message, options);
  const commit = (): Promise<void> => runGitCommit(project, message, amended !== undefined, options);
  const subject = subjectOf(message);
  if (journal === 'open') expectCommit(project, subject);
  const after =
    journal !== 'own'
      ? await commit().then(() => closeEntry(project))
      : await recorded(project, { kind: 'commit', command: 'change', subject }, commit);
  return after.head.commit ?? stack.head;
}

async function previewCommit(
  project: Project,
  stack: Stack,
  amended: Commit | undefined,
  options: CommitOptions,
): Promise<CommitOutcome> {
  if (amended && amended.hash !== stack.head) project.context.trace(`fold the edits into ${describeCommit(amended)}`);
  else await runGitCommit(project, '', amended !== undefined, options);
  return { amended, message: '', hash: stack.head };
}

/** Commits the staged edits: on top, or into the pending commit `amended`. */
export async function commitChange(
  project: Project,
  stack: Stack,
  amended: Commit | undefined,
  options: CommitOptions,
  journal: Journaling = 'own',
): Promise<CommitOutcome> {
  const { dryRun, dialog } = project.context;
  const draft = draftFor(project, amended);
  const keepsMessage = options.message === undefined && options.quick === true && amended !== undefined;
  if (dryRun) return previewCommit(project, stack, amended, options);
  try {
    const gate = (): Promise<void> => options.formatted ?? checkFormatting(project, stack.branchpoint, options);
    // Formatting is checked before anyone types, but after a given message is safe.
    if (options.message === undefined) await gate();
    const message = await composeMessage(project, stack, amended, options);
    if (!keepsMessage && message !== amended?.message) draft.save(message);
    if (options.message !== undefined) await gate();
    const mayHaveWaited = dialog.canAsk || (options.message === undefined && !keepsMessage);
    if (mayHaveWaited) await requireSameHead(project);
    const hash = await applyCommit(project, stack, amended, message, options, journal);
    if (!keepsMessage) draft.discard();
    else if (draft.exists())
      dialog.say("A message that you typed earlier is still saved; 'gcr change' without -q opens it.");
    return { amended, message, hash };
  } catch (error) {
    throw mentionDraft(error, draft, 'gcr change');
  }
}
