import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, isMerge, shortHash } from '../../model/commit.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { changeIdOf, isFixup } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import { indented } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { historyOf } from '../server/bases.ts';
import { readFreshStack } from '../server/fresh-stack.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { refuseWrongUpstream } from '../server/other-branches.ts';
import { othersChanges } from '../server/own-account.ts';
import { keepChoice } from '../server/target.ts';
import { pickOne, pickPending, readStack, type Stack } from '../stack/stack.ts';
import { authorsOfLines, describeFolding, type Folding, findFolding } from './fold.ts';
import { findForerunners } from './forerunners.ts';
import { refuseMarkedCommits, refuseUnfinishedCommits } from './guards.ts';

export interface MailSelection {
  project: Project;
  stack: Stack;
  /** The named commit and all below it, oldest first. */
  commits: Commit[];
}

export interface SelectOptions {
  fold?: boolean;
  ignoreMarker?: boolean;
}

function upTo(project: Project, stack: Stack, top: Commit): MailSelection {
  return { project, stack, commits: stack.commits.slice(0, stack.commits.indexOf(top) + 1) };
}

function describeLowerAuthors(authors: Commit[], { top }: Folding): string | undefined {
  const lower = authors.filter((author) => author !== top).map(describeCommit);
  return lower.length > 0
    ? `the new commits edit lines that were written by a lower change:\n${indented(lower)}`
    : undefined;
}

/** After a review, a second commit is more often a slip for an amend than a second change. */
async function askFolding(project: Project, stack: Stack, folding: Folding): Promise<Folding | null> {
  const { dialog } = project.context;
  const authors = await authorsOfLines(project, stack, folding);
  const note = describeLowerAuthors(authors, folding);
  const absorb = `Run 'git reset --soft ${shortHash(folding.top.hash)}', then 'gcr change --absorb', to give each change its edits.`;
  const meaning = `Mailing them all would mean:\n${describeFolding(folding)}${note ? `\nBut ${note}` : ''}`;
  if (!dialog.canAsk) {
    throw new GcrError('a commit was made on top of a mailed change, instead of amending it', {
      why: meaning,
      next: [
        ...(note ? [absorb] : []),
        "Run 'gcr mail --fold' to fold it into the mailed change.",
        "Run 'gcr mail HEAD' to mail it as a change of its own.",
      ],
    });
  }
  const owner = note && authors.length === 1 ? authors[0] : undefined;
  dialog.say(note && !owner ? `${meaning}\n${absorb}` : meaning);
  const into = (target: Commit): Folding => ({
    ...folding,
    folds: new Map([...folding.folds.keys()].map((commit) => [commit, target])),
  });
  return dialog.select<Folding | null>('Which do you mean?', [
    { name: 'fold the new commits into the mailed change', value: folding },
    { name: 'mail them as changes of their own', value: null },
    ...(owner ? [{ name: `fold them into ${describeCommit(owner)}`, value: into(owner) }] : []),
  ]);
}

/** A named commit limits both what is folded and what is mailed. Naming one that is folded means its target. */
function limited({ commits }: Stack, { folds, top }: Folding, named: Commit | undefined): Folding {
  if (!named) return { folds, top };
  const reach = commits.indexOf(named);
  const within = new Map(
    [...folds].filter(
      ([commit, target]) => commits.indexOf(isFixup(commit.message) ? target : commit) <= reach || target === named,
    ),
  );
  return { folds: within, top: commits.slice(0, reach + 1).findLast((commit) => !within.has(commit)) ?? top };
}

async function foldAndSelect(project: Project, stack: Stack, { folds, top }: Folding): Promise<MailSelection> {
  const { dialog, dryRun, trace } = project.context;
  const kept = stack.commits.filter((commit) => !folds.has(commit));
  const count = kept.indexOf(top) + 1;
  const steps = [...folds].map(([commit, target]) => `${describeCommit(commit)} into ${describeCommit(target)}`);
  if (dryRun || folds.size === 0) {
    for (const step of steps) trace(`fold ${step}`);
    return { project, stack, commits: kept.slice(0, count) };
  }
  const { bodyLeftOut, foldCommits } = await import('../stack/fold.ts');
  const hashes = new Map([...folds].map(([commit, target]) => [commit.hash, target.hash]));
  const folded = await foldCommits(project, stack, hashes, 'mail --fold');
  dialog.say(`${steps.map((step) => `Folded ${step}.`).join('\n')}\n'gcr undo' takes that back.`);
  for (const body of [...folds.keys()].map(bodyLeftOut).filter(Boolean))
    dialog.warn(`this text of a folded commit is left out; 'gcr reword' can add it:\n${indented(body.split('\n'))}`);
  const after = await readStack(folded);
  return { project: folded, stack: after, commits: after.commits.slice(0, count) };
}

/** The open changes, no longer on the branch, that the commits to be folded look like. */
async function changesRemadeIn(project: Project, stack: Stack, { folds }: Folding): Promise<Change[]> {
  const extra = [...folds.keys()].filter(({ message }) => !isFixup(message));
  if (extra.length === 0) return [];
  const present = changeIdsIn(stack.commits);
  const earlier = (await findForerunners(project, stack, extra)).map((each) => each.earlier);
  const ids = changeIdsIn(earlier).filter((id) => !present.includes(id));
  const changes = (await lookUpChanges(project, ids).catch(ignoreFailure)) ?? [];
  return changes.filter(({ status, branch }) => status === 'open' && branch === stack.upstream.branch);
}

/** Plain git or another clone may have mailed a commit too, and then it is a change of its own. */
async function findSureFolding(project: Project, stack: Stack, isAsked = false): Promise<Folding | undefined> {
  if (stack.commits.length < 2 || (!isAsked && !findFolding(project, stack))) return undefined;
  const changes = (await lookUpChanges(project, changeIdsIn(stack.commits)).catch(ignoreFailure)) ?? [];
  const former = isAsked ? await historyOf(project, stack).versions() : [];
  const folding = findFolding(project, stack, changes, former);
  if (!folding) return undefined;
  const remade = await changesRemadeIn(project, stack, folding);
  if (isAsked) {
    for (const { number } of remade)
      project.context.dialog.warn(
        `what is folded looks like change ${number}, which stays open until it is abandoned.`,
      );
    const note = describeLowerAuthors(await authorsOfLines(project, stack, folding), folding);
    if (note) project.context.dialog.warn(`${note}\nThose edits go into ${describeCommit(folding.top)} all the same.`);
    return folding;
  }
  if (remade.length > 0) return undefined;
  // A commit on top of someone else's change is built on it, and is no slip for an amend.
  const below = changes.filter(({ changeId }) => changeId === changeIdOf(folding.top.message));
  return (await othersChanges(project, below)).length > 0 ? undefined : folding;
}

export async function selectToMail(
  opened: Project,
  revision: string | undefined,
  { fold, ignoreMarker }: SelectOptions,
): Promise<MailSelection> {
  const [project, stack] = await readFreshStack(opened);
  await refuseWrongUpstream(project, stack);
  await keepChoice(project);
  // The cause is more use than "several changes are pending".
  if (revision === undefined && !fold)
    refuseUnfinishedCommits(
      stack,
      stack.commits.filter((commit) => isMerge(commit) || isFixup(commit.message)),
    );
  const found = revision === undefined || fold ? await findSureFolding(project, stack, fold) : undefined;
  if (!found) return upTo(project, stack, await pickOne(project, stack, revision, 'mail'));
  const wanted = fold ? found : await askFolding(project, stack, found);
  if (!wanted) return { project, stack, commits: stack.commits };
  const folding = limited(
    stack,
    wanted,
    revision === undefined ? undefined : await pickPending(project, stack, revision),
  );
  if (!ignoreMarker) refuseMarkedCommits([...folding.folds.keys()]);
  const selection = await foldAndSelect(project, stack, folding);
  if (revision !== undefined) return selection;
  const after = selection.stack;
  if (found.opensChange)
    return upTo(selection.project, after, await pickOne(selection.project, after, revision, 'mail'));
  for (const commit of project.context.dryRun ? [] : after.commits.slice(selection.commits.length))
    project.context.dialog.say(`${describeCommit(commit)} is neither folded nor mailed.`);
  return selection;
}
