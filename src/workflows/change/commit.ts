import { rmSync } from 'node:fs';
import { snapshotTree } from '../../git/checkout.ts';
import { commitFromFile, stageTracked } from '../../git/staging.ts';
import { mergeTrees } from '../../git/trees.ts';
import { closeEntry, recorded } from '../../journal/journal.ts';
import { statePath } from '../../journal/store.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { requireFormatted } from '../../services/hooks/format-gate.ts';
import { hasOnlyOwnHooks } from '../../services/hooks/hooks.ts';
import { mentionDraft } from '../../services/message/editing.ts';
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
  const verify = options.verify !== false && !hasOnlyOwnHooks(project);
  const file = statePath(project, 'MESSAGE');
  if (!context.dryRun) writeAtomically(file, message);
  try {
    // Hooks and signing programs may need the terminal.
    const how = context.dialog.hasTerminal
      ? { terminal: true }
      : { onStderr: (text: string) => context.dialog.say(text.trimEnd()) };
    if (await commitFromFile(project, file, { amend, all: options.all ?? false, verify }, how)) return;
    throw new GcrError('git made no commit', {
      next: "Mend what git or its hook says above, then run 'gcr change' again.",
    });
  } finally {
    if (!context.dryRun) rmSync(file, { force: true });
  }
}

/** The tree that `target` would have with the staged edits folded in. */
async function foldedTree(project: Project, stack: Stack, target: Commit, all: boolean): Promise<string> {
  const staged = await snapshotTree(project, { all });
  const { tree, conflicts } = await mergeTrees(project.git, stack.head, target.tree, staged);
  if (conflicts.length === 0) return tree;
  throw new GcrError(`the edits do not apply to ${describeCommit(target)}, so nothing was changed`, {
    why: `They touch lines that a later commit changes, in:\n${listed(conflicts)}`,
    next: "Commit them with 'git commit --fixup REV', then resolve the conflict in 'gcr rebase-work'.",
  });
}

async function foldInto(
  project: Project,
  stack: Stack,
  target: Commit,
  message: string,
  all: boolean,
): Promise<string> {
  const { moveHead, rebuildCommits } = await import('../../services/stack/rewrite.ts');
  const tree = await foldedTree(project, stack, target, all);
  const rebuilt = await rebuildCommits(project, stack.commits, new Map([[target.hash, { tree, message }]]));
  const head = rebuilt.at(-1)?.hash ?? stack.head;
  if (all) await stageTracked(project.git);
  await moveHead(project, head, 'change --into', 'commit');
  return rebuilt[stack.commits.indexOf(target)]?.hash ?? head;
}

async function applyCommit(
  project: Project,
  stack: Stack,
  amended: Commit | undefined,
  message: string,
  options: CommitOptions,
  inOpenEntry: boolean,
): Promise<string> {
  if (amended && amended.hash !== stack.head) return foldInto(project, stack, amended, message, options.all ?? false);
  const commit = (): Promise<void> => runGitCommit(project, message, amended !== undefined, options);
  const after = inOpenEntry
    ? await commit().then(() => closeEntry(project))
    : await recorded(project, { kind: 'commit', command: 'change' }, commit);
  return after.head.commit ?? stack.head;
}

/**
 * Commits the staged edits: on top, or into the pending commit `amended`. With `inOpenEntry`, the commit joins the
 * journal entry that the caller has opened, so that one undo reverses both.
 */
export async function commitChange(
  project: Project,
  stack: Stack,
  amended: Commit | undefined,
  options: CommitOptions,
  inOpenEntry = false,
): Promise<CommitOutcome> {
  const { dryRun, dialog } = project.context;
  const draft = draftFor(project, amended);
  const keepsMessage = options.message === undefined && options.quick === true && amended !== undefined;
  if (dryRun) {
    if (amended && amended.hash !== stack.head) project.context.trace(`fold the edits into ${describeCommit(amended)}`);
    else await runGitCommit(project, '', amended !== undefined, options);
    return { amended, message: '', hash: stack.head };
  }
  try {
    const gate = (): Promise<void> => options.formatted ?? checkFormatting(project, stack.branchpoint, options);
    // Formatting is checked before anyone types, but after a given message is safe.
    if (options.message === undefined) await gate();
    const message = await composeMessage(project, stack, amended, options);
    if (!keepsMessage && message !== amended?.message) draft.save(message);
    if (options.message !== undefined) await gate();
    const hash = await applyCommit(project, stack, amended, message, options, inOpenEntry);
    if (!keepsMessage) draft.discard();
    else if (draft.exists())
      dialog.say("A message that you typed earlier is still saved; 'gcr change' without -q opens it.");
    return { amended, message, hash };
  } catch (error) {
    throw mentionDraft(error, draft, 'gcr change');
  }
}
