// A mailed commit that is made anew, as by `git reset --soft` and `git commit`, gets another Change-Id. Mailing it
// would open a second change and leave the review behind.

import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { repeatsEdits, shareRepeated } from '../../model/edit-lines.ts';
import { GcrError, usageError } from '../../model/errors.ts';
import { changeIdOf, subjectOf, withChangeId } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import { historyOf } from '../server/bases.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { mailedTag } from '../server/mailed.ts';
import { recordsOf } from '../server/records.ts';
import { rewriteStack } from '../stack/rewrite.ts';
import { type Likeness, likenesses, readRecorded, recordsOfClone } from './forerunners.ts';
import type { MailSelection } from './select.ts';

function likeliestFirst(a: Likeness, b: Likeness): number {
  const share = ({ edits, earlierEdits }: Likeness): number => shareRepeated(edits, earlierEdits);
  return Number(b.hasSubject) - Number(a.hasSubject) || share(b) - share(a);
}

/** Pairs of a new commit and a change that the branch no longer has, which gcr mailed or plain git may have. */
async function findLookalikes({ project, stack }: MailSelection, fresh: Commit[]): Promise<Likeness[]> {
  const present = changeIdsIn(stack.commits);
  const absent = recordsOfClone(project).filter(
    ({ changeId, target }) => target === stack.upstream.branch && !present.includes(changeId),
  );
  const history = historyOf(project, stack);
  const unrecorded = (await history.resetAway()).filter(({ message }) => {
    const id = changeIdOf(message);
    return id && !present.includes(id) && !absent.some(({ changeId }) => changeId === id);
  });
  if (absent.length + unrecorded.length === 0) return [];
  const [own, held, recorded] = await Promise.all([
    recordsOf(project, project.head.branch),
    history.versions(),
    readRecorded(project, absent),
  ]);
  const tag = project.refs.get(mailedTag(project.head.branch ?? ''));
  const heldIds = new Set<string | undefined>(changeIdsIn(held));
  const pairs = await likenesses(project, fresh, [...recorded, ...unrecorded]);
  const isSplit = ({ earlier, edits, earlierEdits }: Likeness): boolean =>
    shareRepeated(edits, earlierEdits) > 0 &&
    repeatsEdits(
      pairs.flatMap((pair) => (pair.earlier === earlier ? pair.edits : [])),
      earlierEdits,
    );
  return pairs.sort(likeliestFirst).filter((pair) => {
    const {
      earlier: { hash, message },
      edits,
      earlierEdits,
      hasSubject,
      repeats,
    } = pair;
    const wasHere = hash === tag || own.some(({ base }) => base === hash) || heldIds.has(changeIdOf(message));
    if (wasHere) return hasSubject || isSplit(pair);
    // With nothing else to link the two, as after `git merge --squash`, it takes every edit.
    return repeats && (hasSubject || new Set([...edits, ...earlierEdits]).size === new Set(edits).size);
  });
}

async function isRemake({ project }: MailSelection, commit: Commit, change: Change): Promise<boolean> {
  const { dialog } = project.context;
  const what = `${describeCommit(commit)} looks like change ${change.number}, but has another Change-Id`;
  if (!dialog.canAsk) {
    throw new GcrError(what, {
      why: `${change.number} ${change.subject}\n${change.url}`,
      next: [
        `Run 'gcr mail --as ${change.number}' to make it the next patch set of that change.`,
        `Run 'gcr mail --as new' to open a second change.`,
      ],
    });
  }
  dialog.say(`${what}.`);
  return dialog.select('Which do you mean?', [
    { name: `update change ${change.number}, ${change.subject}`, value: true },
    { name: 'open a second change', value: false },
  ]);
}

/** The commits that are to go to an open change whose Change-Id they have lost. `answer` is the value of --as. */
export async function changesRemade(
  selection: MailSelection,
  known: Change[],
  answer: string | undefined,
): Promise<Map<Commit, Change>> {
  const { project, stack, commits } = selection;
  const remade = new Map<Commit, Change>();
  const fresh = commits.filter(({ message }) => !known.some(({ changeId }) => changeId === changeIdOf(message)));
  if (answer === 'new' || fresh.length === 0) return remade;
  const lookalikes = await findLookalikes(selection, fresh);
  const changes = await lookUpChanges(project, changeIdsIn(lookalikes.map(({ earlier }) => earlier)));
  const open = changes.filter(({ status, branch }) => status === 'open' && branch === stack.upstream.branch);
  const pairs = lookalikes.flatMap(({ commit, earlier }) =>
    open.filter(({ changeId }) => changeId === changeIdOf(earlier.message)).map((change) => ({ commit, change })),
  );
  const isNamed = ({ number }: Change): boolean => String(number) === answer;
  const named = pairs.find(({ change }) => isNamed(change));
  if (named) remade.set(named.commit, named.change);
  // A refused mail has restored the Change-Id already, and its advice repeats the flag.
  else if (answer && !known.some(isNamed))
    throw usageError(`no commit here looks like an open change ${answer} made anew`, `Run 'gcr mail'.`);
  const settled = new Set(remade.values());
  for (const { commit, change } of pairs) {
    if (remade.has(commit) || settled.has(change)) continue;
    settled.add(change);
    // --as answers for one commit, and that answer must outlast the refusal of the next.
    if (!project.context.dialog.canAsk) await restoreIds(selection, remade);
    if (await isRemake(selection, commit, change)) remade.set(commit, change);
  }
  return remade;
}

/** For a mail that is about to be refused: the ways on, such as a sync, know a change only by its Change-Id. */
export async function restoreIds({ project, stack }: MailSelection, remade: Map<Commit, Change>): Promise<void> {
  if (remade.size === 0 || project.context.dryRun) return;
  const edits = [...remade].map(
    ([{ hash, message }, { changeId }]) => [hash, { message: withChangeId(message, changeId) }] as const,
  );
  await rewriteStack(project, stack, new Map(edits), 'mail (restoring Change-Ids)');
  for (const [{ message }, { number }] of remade)
    project.context.dialog.say(`"${subjectOf(message)}" has the Change-Id of change ${number} again.`);
}
