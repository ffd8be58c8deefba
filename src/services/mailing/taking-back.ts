// An upload that the overwrite guard lets through may still take edits off the change: the user has gone back on
// purpose, or has undone them by hand.
import { type Change, isSameAccount, nameOf, type PatchSet } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { isPlainRebase } from '../../model/relation.ts';
import { indented } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { configuredIdentity } from '../server/account.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import { whatChanged } from '../server/refusals.ts';
import { readPatchSet } from '../server/relations.ts';
import { type Fork, filesLackingTheirEdits, holdsTheirEdits } from '../server/versions.ts';
import type { MailItem, MailPlan } from './plan.ts';
import { undoesEdit } from './undone-edits.ts';

type Update = MailItem & { change: Change };

/** A patch set that changed something, and the one before it. */
interface Step {
  before: PatchSet;
  edited: PatchSet;
}

interface Loss {
  /** It goes on from "takes back". */
  what: string;
  /** Nobody else's edits are at stake. */
  isOwn: boolean;
  /** How to keep it. */
  advice: string;
}

/** A change that is known only by its refs names no uploader, and is taken to be all the user's. */
function isOwnUpload(project: Project, { change, theirs }: Update, { uploader }: PatchSet): boolean {
  if (theirs) return false;
  const { email } = configuredIdentity(project);
  // git's address may be a second one of the owner's account.
  const self = change.patchSets.find((each) => isSameAccount(each.uploader, { email }))?.uploader ?? change.owner;
  return isSameAccount(uploader, self) || (uploader.id ?? uploader.username ?? uploader.email) === undefined;
}

function stepsOf({ patchSets }: Change): Step[] {
  return patchSets.flatMap((edited, at) => {
    const before = patchSets[at - 1];
    return before && !isPlainRebase(edited) ? [{ before, edited }] : [];
  });
}

async function findUndone(project: Project, update: Update): Promise<Step[]> {
  const { relation, change } = update;
  const { commit, base, descendsFrom, madeHere } = relation;
  const { current } = change;
  const isOwn = ({ edited }: Step): boolean => isOwnUpload(project, update, edited);
  const isLeft = ({ edited }: Step): boolean =>
    descendsFrom !== undefined && edited.number > descendsFrom.number && edited.number <= (base?.number ?? 0);
  // What the user made here, and has gone on from, is theirs to change.
  const steps = stepsOf(change).filter((step) => !isOwn(step) || step.edited.number > (madeHere?.number ?? 0));
  if (steps.length === 0) return [];
  await fetchPatchSets(project, [...new Set([...steps.flatMap(({ before, edited }) => [before, edited]), current])]);
  const forkOf = async ({ before, edited }: Step): Promise<Fork> => ({
    base: await readPatchSet(project, before),
    ours: commit,
    theirs: await readPatchSet(project, edited),
  });
  const lacks = async (step: Step): Promise<boolean> => !(await holdsTheirEdits(project, await forkOf(step)));
  const wentBack = descendsFrom && steps.some(isLeft) && (await lacks({ before: descendsFrom, edited: current }));
  const newest = await readPatchSet(project, current);
  const found: Step[] = [];
  for (const step of steps) {
    // The user cannot have reworked an edit that the commit never had, so there any difference counts.
    const isStrict = wentBack && isLeft(step) && !isOwn(step);
    if (await (isStrict ? lacks(step) : undoesEdit(project, await forkOf(step), newest))) found.push(step);
  }
  return found;
}

function downloadAdvice({ number, current }: Change): string {
  return `Run 'gcr change ${number}/${current.number}' to download the patch set that has them.`;
}

async function editsLost(project: Project, update: Update): Promise<Loss[]> {
  const { commit, change } = update;
  const advice = downloadAdvice(change);
  const losses: Loss[] = [];
  for (const { before, edited } of await findUndone(project, update)) {
    const isOwn = isOwnUpload(project, update, edited);
    const items = await whatChanged(project, { commit, base: before }, { ...change, current: edited });
    const made = `edits that ${isOwn ? 'you' : nameOf(edited.uploader)} made in patch set ${edited.number}`;
    losses.push({ isOwn, advice, what: `${made} of change ${change.number}, to:\n${indented(items)}` });
  }
  return losses;
}

/** With no patch set in common there are no steps to tell apart, so all that the newest one has more counts. */
async function lostByStartingOver(project: Project, update: Update): Promise<Loss[]> {
  const { commit, change, relation } = update;
  if (!relation.startedOver) return [];
  const paths = await filesLackingTheirEdits(project, undefined, commit, await readPatchSet(project, change.current));
  const what = `edits that patch set ${change.current.number} of change ${change.number} has, in:\n${indented(paths)}`;
  return paths.length > 0 ? [{ isOwn: true, advice: downloadAdvice(change), what }] : [];
}

function rebaseLost({ commit, change, relation: { formerParents = [], outdatedParent } }: Update): Loss[] {
  const what = `the rebase that took change ${change.number} off`;
  if (formerParents.length > 0) {
    const parents = indented(formerParents.map(({ number, subject }) => `${number} ${subject}`));
    const drops = formerParents.map(({ number }) => `--drop ${number}`).join(' ');
    return [{ isOwn: false, what: `${what}:\n${parents}`, advice: `Run 'gcr sync ${drops}' to follow that rebase.` }];
  }
  if (!outdatedParent) return [];
  const { number, patchSets } = outdatedParent;
  const later = patchSets.slice(patchSets.findIndex((each) => commit.parents.includes(each.commit)) + 1);
  return [
    {
      isOwn: later.every(isPlainRebase),
      what: `the server's rebase of change ${change.number}, and puts it on an old patch set of change ${number}.`,
      advice: "Run 'gcr sync' to get onto the newer one.",
    },
  ];
}

/** A mail can be mended by another, so it warns, and asks about other people's edits. With `isFinal`, a submit follows. */
async function confirmFor(project: Project, update: Update, isFinal: boolean): Promise<void> {
  const { dialog, dryRun } = project.context;
  const edits = await editsLost(project, update);
  const losses = [...(edits.length > 0 ? edits : await lostByStartingOver(project, update)), ...rebaseLost(update)];
  if (losses.length === 0) return;
  const what = losses.map((loss) => loss.what).join('\nand ');
  const next = [...new Set(losses.map(({ advice }) => advice))];
  if (isFinal) {
    throw new GcrError('nothing was submitted', {
      why: `Your commit takes back ${what}`,
      next: [...next, "If you mean to take that back, run 'gcr mail' first."],
    });
  }
  if (losses.every(({ isOwn }) => isOwn)) return dialog.say(`This mail takes back ${what}`);
  const asks = dialog.canAsk && !dryRun;
  dialog.warn([`this mail takes back ${what}`, ...(asks ? [] : next)].join('\n'));
  if (asks && !(await dialog.confirm('Mail it all the same?', false)))
    throw new GcrError('nothing was mailed', { next });
}

export async function confirmTakingBack(project: Project, { items }: MailPlan, isFinal: boolean): Promise<void> {
  for (const { change, ...item } of items)
    if (change && item.action === 'update') await confirmFor(project, { ...item, change }, isFinal);
}
