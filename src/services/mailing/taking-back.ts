// A branch that has had the newest patch set may go back behind it: a reset, a cherry-pick or a rebase does that
// unnoticed. So the content is compared, however it came about.
import { readBlobs } from '../../git/blobs.ts';
import type { Git } from '../../git/git.ts';
import { refsContaining } from '../../git/history.ts';
import { mergeText } from '../../git/merge-files.ts';
import { BRANCHES } from '../../git/refs.ts';
import { canMergeTrees } from '../../git/trees.ts';
import { type Change, isSameAccount, nameOf, type PatchSet } from '../../model/change.ts';
import { type Commit, describeCommit, type FileChange } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { wasLastRebased } from '../../model/reflog.ts';
import { isPlainRebase } from '../../model/relation.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import { recordsOf, traceLine } from '../server/records.ts';
import { whatChanged } from '../server/refusals.ts';
import { readPatchSet } from '../server/relations.ts';
import { type Fork, filesLackingTheirEdits } from '../server/versions.ts';
import { agrees, countLines } from '../stack/edits.ts';
import type { MailPlan } from './plan.ts';

async function linesOf(git: Git, files: FileChange[]): Promise<Set<string>> {
  const contents = await readBlobs(
    git,
    files.map(({ blob }) => blob),
  );
  return new Set(contents.flatMap((content) => content?.toString('latin1').split(/\r?\n/) ?? []));
}

/** An edit that was reworked is not taken back: either the lines that it replaced stand again, or it still fits. */
async function takesBackCode(project: Project, { base, ours, theirs }: Fork, newest: Commit): Promise<boolean> {
  const { git } = project;
  const [made, lost] = await Promise.all([
    countLines(git, theirs.files, base.files),
    countLines(git, newest.files, ours.files),
  ]);
  const undone = [...made].filter((entry) => /[\w\x80-\xff]/.test(entry[0]) && agrees(lost, entry));
  if (undone.length === 0) return false;
  const standing = await linesOf(git, ours.files);
  if (undone.some(([line, count]) => count < 0 && standing.has(line))) return true;
  if (!(await canMergeTrees(git))) return false;
  const lacking = await filesLackingTheirEdits(project, base, ours, theirs);
  // A file that was renamed is lacking too, though none of its lines are.
  const missed = await linesOf(
    git,
    theirs.files.filter(({ path }) => lacking.includes(path)),
  );
  return lacking.length > 0 && undone.some(([line, count]) => count < 0 || missed.has(line));
}

async function takesBackMessage({ git }: Project, { base, ours, theirs }: Fork, newest: Commit): Promise<boolean> {
  if (ours.message === newest.message) return false;
  const withTheirs = async ({ message }: Commit): Promise<boolean> => {
    const merged = await mergeText(git, base.message, message, theirs.message, 'theirs');
    return !merged.clean || merged.text === message;
  };
  return !(await withTheirs(ours)) && withTheirs(newest);
}

function isOwn({ uploader }: PatchSet, { committer }: Commit): boolean {
  return isSameAccount(uploader, { email: committer.email });
}

/** The patch sets whose edits the commit undoes. What this very branch mailed is the user's to change. */
async function findTakenBack(
  project: Project,
  commit: Commit,
  change: Change,
): Promise<[before: PatchSet, edited: PatchSet][]> {
  const { patchSets, current } = change;
  const records = await recordsOf(project, project.head.branch);
  const isFromElsewhere = (patchSet: PatchSet): boolean =>
    !isOwn(patchSet, commit) ||
    (patchSet.number === current.number && !records.some(({ base }) => base === current.commit));
  const steps = patchSets.flatMap((edited, at): [PatchSet, PatchSet][] => {
    const before = patchSets[at - 1];
    return before && !isPlainRebase(edited) && isFromElsewhere(edited) ? [[before, edited]] : [];
  });
  if (steps.length === 0) return [];
  await fetchPatchSets(project, [...new Set([...steps.flat(), current])]);
  const newest = await readPatchSet(project, current);
  const found: typeof steps = [];
  for (const [before, edited] of steps) {
    const fork = {
      base: await readPatchSet(project, before),
      ours: commit,
      theirs: await readPatchSet(project, edited),
    };
    if ((await takesBackCode(project, fork, newest)) || (await takesBackMessage(project, fork, newest)))
      found.push([before, edited]);
  }
  return found;
}

/** A rebase onto another local branch puts that one's commit in place of this one's. Nobody went back on purpose. */
async function branchRebasedOnto(project: Project, { hash }: Commit): Promise<string | undefined> {
  const { git, head } = project;
  if (!wasLastRebased(await traceLine(project, head.branch))) return undefined;
  const holders = (await refsContaining(git, hash, BRANCHES)).map((ref) => ref.slice(BRANCHES.length));
  return holders.find((name) => name !== head.branch);
}

/** A mail can be mended by another, so it warns, and asks about other people's edits. With `isFinal`, a submit follows. */
async function confirmFor(project: Project, commit: Commit, change: Change, isFinal: boolean): Promise<void> {
  const { dialog, dryRun } = project.context;
  const taken = await findTakenBack(project, commit, change);
  if (taken.length === 0) return;
  const edits: string[] = [];
  for (const [base, current] of taken) {
    const items = (await whatChanged(project, { commit, base }, { ...change, current })).map((item) => `  ${item}`);
    const who = isOwn(current, commit) ? 'you' : nameOf(current.uploader);
    edits.push(
      `edits that ${who} made in patch set ${current.number} of change ${change.number}, to:\n${listed(items)}`,
    );
  }
  const wayBack = `Run 'gcr change ${change.number}' to download the patch set that has them.`;
  if (isFinal) {
    throw new GcrError('nothing more was submitted', {
      why: `Your commit takes back ${edits.join('\nand ')}`,
      next: [wayBack, "If you mean to take them back, run 'gcr mail' first."],
    });
  }
  const other = await branchRebasedOnto(project, commit);
  if (other) {
    throw new GcrError(`${describeCommit(commit)} came from branch ${other}, and is older than its change`, {
      why: `It lacks ${edits.join('\nand ')}`,
      next: [
        `Sync ${other}, then rebase this branch onto it again.`,
        "Run 'gcr mail --overwrite' to discard those edits.",
      ],
    });
  }
  dialog.warn(`this mail takes back ${edits.join('\nand ')}`);
  if (!dialog.canAsk || dryRun || taken.every(([, edited]) => isOwn(edited, commit))) return;
  if (!(await dialog.confirm('Mail it without them?', false)))
    throw new GcrError('nothing was mailed', { next: wayBack });
}

export async function confirmTakingBack(project: Project, { items }: MailPlan, isFinal: boolean): Promise<void> {
  for (const { commit, change, action, theirs } of items) {
    // Uploading to someone else's change has had its own question.
    if (change && action === 'update' && !theirs) await confirmFor(project, commit, change, isFinal);
  }
}
