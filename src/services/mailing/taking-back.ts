// A branch that has had the newest patch set may go back behind it: a reset, a cherry-pick or a rebase does that
// unnoticed. So the content is compared, however it came about.
import { refsContaining } from '../../git/history.ts';
import { BRANCHES } from '../../git/refs.ts';
import { type Change, isSameAccount, nameOf, type PatchSet } from '../../model/change.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { wasLastRebased } from '../../model/reflog.ts';
import { isPlainRebase } from '../../model/relation.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { configuredIdentity } from '../server/account.ts';
import { BranchHistory } from '../server/bases.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import { allRecords, lineOfBranch, recordsOf, traceLine } from '../server/records.ts';
import { whatChanged } from '../server/refusals.ts';
import { readPatchSet } from '../server/relations.ts';
import { workOf } from '../stack/stack.ts';
import type { MailPlan } from './plan.ts';
import type { MailSelection } from './select.ts';
import { undoesEdit } from './undone-edits.ts';

/** A patch set that changed something, and the one before it. */
interface Step {
  before: PatchSet;
  edited: PatchSet;
  isOwn: boolean;
}

/** Another local branch that the commit came from, and the last patch set that it had. */
interface Source {
  branch: string;
  had: number;
}

function stepsOf(project: Project, { patchSets, owner }: Change): Step[] {
  const { email } = configuredIdentity(project);
  // git's address may be a second one of the owner's account.
  const self = patchSets.map(({ uploader }) => uploader).find((account) => isSameAccount(account, { email })) ?? owner;
  return patchSets.flatMap((edited, at) => {
    const before = patchSets[at - 1];
    return before && !isPlainRebase(edited) ? [{ before, edited, isOwn: isSameAccount(edited.uploader, self) }] : [];
  });
}

/** A rebase onto another local branch puts that one's commit in place of this one's. Nobody went back on purpose. */
async function sourceOf(
  { project, stack }: MailSelection,
  commit: Commit,
  change: Change,
): Promise<Source | undefined> {
  const { git, head } = project;
  const own = head.branch && lineOfBranch(project, head.branch);
  const records = allRecords(project).filter(({ number, line }) => number === change.number && line !== own);
  if (records.length === 0 || !wasLastRebased(await traceLine(project, head.branch))) return undefined;
  for (const branch of (await refsContaining(git, commit.hash, BRANCHES)).map((ref) => ref.slice(BRANCHES.length))) {
    if (!records.some(({ line }) => line === lineOfBranch(project, branch))) continue;
    const had = await new BranchHistory(project, { ...workOf(project, stack), name: branch }).lastHad(commit, change);
    if (had) return { branch, had: had.number };
  }
  return undefined;
}

/** The steps that the commit undoes. What the user made and has had on this branch is theirs to change. */
async function findTakenBack(project: Project, commit: Commit, change: Change, source?: Source): Promise<Step[]> {
  const { current } = change;
  const isOnRecord = (await recordsOf(project, project.head.branch)).some(({ base }) => base === current.commit);
  const had = source?.had ?? (isOnRecord ? current.number : current.number - 1);
  const steps = stepsOf(project, change).filter(({ edited, isOwn }) => !isOwn || edited.number > had);
  if (steps.length === 0) return [];
  await fetchPatchSets(project, [...new Set([...steps.flatMap(({ before, edited }) => [before, edited]), current])]);
  const newest = await readPatchSet(project, current);
  const found: Step[] = [];
  for (const step of steps) {
    const [base, theirs] = [await readPatchSet(project, step.before), await readPatchSet(project, step.edited)];
    if (await undoesEdit(project, { base, ours: commit, theirs }, newest)) found.push(step);
  }
  return found;
}

async function describeSteps(project: Project, commit: Commit, change: Change, steps: Step[]): Promise<string> {
  const parts: string[] = [];
  for (const { before, edited, isOwn } of steps) {
    const items = await whatChanged(project, { commit, base: before }, { ...change, current: edited });
    const made = `edits that ${isOwn ? 'you' : nameOf(edited.uploader)} made in patch set ${edited.number}`;
    parts.push(`${made} of change ${change.number}, to:\n${listed(items.map((item) => `  ${item}`))}`);
  }
  return parts.join('\nand ');
}

/** A mail can be mended by another, so it warns, and asks about other people's edits. With `isFinal`, a submit follows. */
async function confirmFor(selection: MailSelection, commit: Commit, change: Change, isFinal: boolean): Promise<void> {
  const { project } = selection;
  const { dialog, dryRun } = project.context;
  const source = await sourceOf(selection, commit, change);
  const taken = await findTakenBack(project, commit, change, source);
  if (taken.length === 0) return;
  const edits = await describeSteps(project, commit, change, taken);
  const wayBack = `Run 'gcr change ${change.number}' to download the patch set that has them.`;
  if (isFinal) {
    throw new GcrError('nothing more was submitted', {
      why: `Your commit takes back ${edits}`,
      next: [wayBack, "If you mean to take them back, run 'gcr mail' first."],
    });
  }
  if (source && taken.some(({ edited }) => edited.number > source.had)) {
    throw new GcrError(`${describeCommit(commit)} came from branch ${source.branch}, and is older than its change`, {
      why: `It lacks ${edits}`,
      next: [
        `Sync ${source.branch}, then rebase this branch onto it again.`,
        "Run 'gcr mail --overwrite' to discard those edits.",
      ],
    });
  }
  dialog.warn(`this mail takes back ${edits}`);
  if (!dialog.canAsk || dryRun || taken.every(({ isOwn }) => isOwn)) return;
  if (!(await dialog.confirm('Mail it without them?', false)))
    throw new GcrError('nothing was mailed', { next: wayBack });
}

export async function confirmTakingBack(
  selection: MailSelection,
  { items }: MailPlan,
  isFinal: boolean,
): Promise<void> {
  for (const { commit, change, action, theirs } of items) {
    // Uploading to someone else's change has had its own question.
    if (change && action === 'update' && !theirs) await confirmFor(selection, commit, change, isFinal);
  }
}
