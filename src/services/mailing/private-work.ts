// A new change does not inherit the privacy of the one that its work comes from, and publishing cannot be taken back.
import type { ChangeSettings } from '../../gerrit/push-options.ts';
import { readCommits } from '../../git/commits.ts';
import { readEditLines } from '../../git/diffs.ts';
import { isAncestor } from '../../git/refs.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { repeatsEdits } from '../../model/edit-lines.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf, subjectOf } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { BranchHistory } from '../server/bases.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { allRecords, cloneWideRecords } from '../server/records.ts';
import { workOf } from '../stack/stack.ts';
import type { MailSelection } from './select.ts';

export interface PrivacyOptions {
  settings: ChangeSettings;
  pushOptions: string[];
}

/** A commit that would open a change, and one with another Change-Id that its work may come from. */
interface Descent {
  commit: Commit;
  earlier: Commit;
}

const WAYS_ON = [
  "Run 'gcr mail --private' to keep it private.",
  "Run 'gcr mail --public' to let everyone see each change of this mail.",
];

function isChosen({ settings, pushOptions }: PrivacyOptions): boolean {
  return settings.private !== undefined || pushOptions.some((option) => /^(?:remove-)?private$/.test(option));
}

function shareFile({ commit, earlier }: Descent): boolean {
  const paths = new Set(commit.files.map(({ path }) => path));
  return earlier.files.some(({ path }) => paths.has(path));
}

/** Looks at what the branch has held and what the clone has mailed or downloaded. It needs no server. */
async function findDescents({ project, stack }: MailSelection, fresh: Commit[]): Promise<Descent[]> {
  const bases = [...allRecords(project), ...cloneWideRecords(project)].map(({ base }) => base);
  const [held, recorded] = await Promise.all([
    new BranchHistory(project, workOf(project, stack)).versions(),
    readCommits(project.git, [...new Set(bases)], { exact: true }),
  ]);
  const [freshIds, present] = [changeIdsIn(fresh), changeIdsIn(stack.commits)];
  const others = [...held, ...recorded].filter((each) => changeIdsIn([each]).some((id) => !freshIds.includes(id)));
  const pairs = fresh.flatMap((commit) => others.map((earlier) => ({ commit, earlier }))).filter(shareFile);
  if (pairs.length === 0) return [];
  const hashes = new Set(pairs.flatMap(({ commit, earlier }) => [commit.hash, earlier.hash]));
  const edits = await readEditLines(project.git, [...hashes]);
  return pairs.filter(({ commit, earlier }) => {
    const [now, before] = [edits.get(commit.hash), edits.get(earlier.hash)];
    const hasLeft = held.includes(earlier) && !present.includes(changeIdOf(earlier.message) ?? '');
    const tookItsPlace = hasLeft && commit.parents.join() === earlier.parents.join();
    const keptItsSubject = hasLeft && subjectOf(commit.message) === subjectOf(earlier.message);
    return tookItsPlace || keptItsSubject || repeatsEdits(now, before) || repeatsEdits(before, now);
  });
}

/** `fresh` are the commits that would open a change, and `known` the server's changes with the mail's Change-Ids. */
export async function refusePrivateWork(
  selection: MailSelection,
  fresh: Commit[],
  known: Change[],
  options: PrivacyOptions,
): Promise<void> {
  if (isChosen(options) || fresh.length === 0) return;
  const descents = await findDescents(selection, fresh);
  const unknown = changeIdsIn(descents.map(({ earlier }) => earlier)).filter(
    (id) => !known.some(({ changeId }) => changeId === id),
  );
  // An anonymous search leaves out the very changes that are looked for.
  const changes = [...known, ...(await lookUpChanges(selection.project, unknown, { mayBeAbsent: () => false }))];
  for (const commit of fresh) {
    const ids = changeIdsIn([
      commit,
      ...descents.filter((each) => each.commit === commit).map(({ earlier }) => earlier),
    ]);
    const origin = changes.find((change) => change.private && ids.includes(change.changeId));
    if (!origin) continue;
    throw new GcrError(`change ${origin.number} is private, and this mail would open its work as a public change`, {
      why: `${describeCommit(commit)}\n${origin.url}`,
      next: WAYS_ON,
    });
  }
}

/** Whoever can fetch a patch set gets the commits below it too. */
export async function refusePrivateParents(
  { git }: Project,
  items: { commit: Commit; change: Change | undefined; action: string }[],
  options: PrivacyOptions,
): Promise<void> {
  for (const [at, { commit, change, action }] of isChosen(options) ? [] : items.entries()) {
    if (change?.private || action === 'unchanged') continue;
    for (const parent of items.slice(0, at)) {
      if (!parent.change?.private) continue;
      if (change && (await isAncestor(git, parent.commit.hash, change.current.commit))) continue;
      throw new GcrError(
        `change ${parent.change.number} is private, and a public change on top of it would show it to all`,
        {
          why: describeCommit(commit),
          next: WAYS_ON,
        },
      );
    }
  }
}
