// An upload that the overwrite guard lets through may still take edits off the change: the user has gone back on
// purpose, or has undone them by hand.
import { isAncestor } from '../../git/refs.ts';
import { type Change, nameOf, type PatchSet } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { isPlainRebase } from '../../model/relation.ts';
import { indented } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import { ownPatchSets } from '../server/own-account.ts';
import { whatChanged } from '../server/refusals.ts';
import { readPatchSet } from '../server/relations.ts';
import { forkOf, type Step, stepsOf, undoesEdit } from '../server/undone-edits.ts';
import { filesLackingTheirEdits, holdsTheirEdits, parentOf } from '../server/versions.ts';
import type { MailItem } from './item.ts';
import type { MailPlan } from './plan.ts';

type Update = MailItem & { change: Change };

interface Loss {
  /** It goes on from "takes back". */
  what: string;
  /** Someone else's work is at stake, so a note is not enough. */
  isGrave: boolean;
  /** How to keep it. */
  advice: string;
}

async function findUndone(project: Project, { relation, change }: Update, own: PatchSet[]): Promise<Step[]> {
  const { commit, base, descendsFrom, madeHere } = relation;
  const { current } = change;
  const isOwn = ({ edited }: Step): boolean => own.includes(edited);
  const isLeft = ({ edited }: Step): boolean =>
    descendsFrom !== undefined && edited.number > descendsFrom.number && edited.number <= (base?.number ?? 0);
  // What the user made here, and has gone on from, is theirs to change.
  const steps = stepsOf(change).filter((step) => !isOwn(step) || step.edited.number > (madeHere?.number ?? 0));
  if (steps.length === 0) return [];
  await fetchPatchSets(project, [...new Set([...steps.flatMap(({ before, edited }) => [before, edited]), current])]);
  const lacks = async (step: Step): Promise<boolean> =>
    !(await holdsTheirEdits(project, await forkOf(project, step, commit)));
  const wentBack = descendsFrom && steps.some(isLeft) && (await lacks({ before: descendsFrom, edited: current }));
  const newest = await readPatchSet(project, current);
  const found: Step[] = [];
  for (const step of steps) {
    // The user cannot have reworked an edit that the commit never had, so there any difference counts.
    const isStrict = wentBack && isLeft(step) && !isOwn(step);
    if (await (isStrict ? lacks(step) : undoesEdit(project, await forkOf(project, step, commit), newest)))
      found.push(step);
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
  const own = await ownPatchSets(project, change);
  for (const { before, edited } of await findUndone(project, update, own)) {
    const isOwn = own.includes(edited);
    const items = await whatChanged(project, { commit, base: before }, { ...change, current: edited });
    const made = `edits that ${isOwn ? 'you' : nameOf(edited.uploader)} made in patch set ${edited.number}`;
    losses.push({ isGrave: !isOwn, advice, what: `${made} of change ${change.number}, to:\n${indented(items)}` });
  }
  return losses;
}

/** With no patch set in common there are no steps to tell apart, so all that the newest one has more counts. */
async function lostByStartingOver(project: Project, update: Update): Promise<Loss[]> {
  const { commit, change, relation } = update;
  if (!relation.startedOver) return [];
  const paths = await filesLackingTheirEdits(project, undefined, commit, await readPatchSet(project, change.current));
  const what = `edits that patch set ${change.current.number} of change ${change.number} has, in:\n${indented(paths)}`;
  return paths.length > 0 ? [{ isGrave: false, advice: downloadAdvice(change), what }] : [];
}

function rebaseLost({ commit, change, relation: { formerParents = [], outdatedParent } }: Update): Loss[] {
  const what = `the rebase that took change ${change.number} off`;
  if (formerParents.length > 0) {
    const parents = indented(formerParents.map(({ number, subject }) => `${number} ${subject}`));
    const drops = formerParents.map(({ number }) => `--drop ${number}`).join(' ');
    return [{ isGrave: true, what: `${what}:\n${parents}`, advice: `Run 'gcr sync ${drops}' to follow that rebase.` }];
  }
  if (!outdatedParent) return [];
  const { number, patchSets } = outdatedParent;
  const later = patchSets.slice(patchSets.findIndex((each) => commit.parents.includes(each.commit)) + 1);
  return [
    {
      isGrave: !later.every(isPlainRebase),
      what: `the server's rebase of change ${change.number}, and puts it on an old patch set of change ${number}.`,
      advice: "Run 'gcr sync' to get onto the newer one.",
    },
  ];
}

async function targetRebaseLost(project: Project, { commit, change, relation }: Update): Promise<Loss[]> {
  if (!relation.base || relation.base === change.current) return [];
  const [ours, theirs] = [parentOf(commit), parentOf(await readPatchSet(project, change.current))];
  if (ours === theirs || !(await isAncestor(project.git, ours, theirs))) return [];
  const what = `the server's rebase of change ${change.number}.`;
  return [{ isGrave: false, what, advice: "Run 'gcr sync' to get onto the newer commit." }];
}

/** A mail can be mended by another, so it warns, and asks about other people's edits. With `isFinal`, a submit follows. */
async function confirmFor(project: Project, update: Update, isFinal: boolean): Promise<void> {
  const { dialog, dryRun } = project.context;
  const edits = await editsLost(project, update);
  const losses = [...(edits.length > 0 ? edits : await lostByStartingOver(project, update)), ...rebaseLost(update)];
  if (losses.length === 0 && !isFinal) losses.push(...(await targetRebaseLost(project, update)));
  if (losses.length === 0) return;
  const what = losses.map((loss) => loss.what).join('\nand ');
  const next = [...new Set(losses.map(({ advice }) => advice))];
  if (isFinal) {
    throw new GcrError('nothing was submitted', {
      why: `Your commit takes back ${what}`,
      next: [...next, "If you mean to take that back, run 'gcr mail' first."],
    });
  }
  if (!losses.some(({ isGrave }) => isGrave)) return dialog.say([`This mail takes back ${what}`, ...next].join('\n'));
  const asks = dialog.hasTerminal && !dryRun;
  if (!asks && update.relation.isUntraced && edits.some(({ isGrave }) => isGrave)) {
    throw new GcrError('nothing was mailed', {
      why: `No reflog tells whether you meant to take back ${what}`,
      next: [...next, "If you did, run 'gcr mail --overwrite'."],
    });
  }
  dialog.warn([`this mail takes back ${what}`, ...(asks ? [] : next)].join('\n'));
  if (asks && !(await dialog.confirm('Mail it all the same?', false)))
    throw new GcrError('nothing was mailed', { next });
}

export async function confirmTakingBack(project: Project, { items }: MailPlan, isFinal: boolean): Promise<void> {
  for (const { change, ...item } of items)
    if (change && item.action === 'update') await confirmFor(project, { ...item, change }, isFinal);
}
