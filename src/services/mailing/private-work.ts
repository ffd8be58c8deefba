// A change does not inherit the privacy of the one that its work comes from, and publishing cannot be taken back.

import type { ChangeSettings } from '../../gerrit/push-options.ts';
import { readEditLines } from '../../git/diffs.ts';
import { isAncestor } from '../../git/refs.ts';
import type { Change } from '../../model/change.ts';
import { describeCommit } from '../../model/commit.ts';
import { repeatsEdits } from '../../model/edit-lines.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { findForerunners, type Likeness, likenesses, readRecorded, recordsOfClone } from './forerunners.ts';
import type { MailItem } from './item.ts';
import type { MailSelection } from './select.ts';

export interface PrivacyOptions {
  settings: ChangeSettings;
  pushOptions: string[];
}

const WAYS_ON = [
  "Run 'gcr mail --private' to keep it private.",
  "Run 'gcr mail --public' to let everyone see each change of this mail.",
];

function isChosen({ settings, pushOptions }: PrivacyOptions): boolean {
  return settings.private !== undefined || pushOptions.some((option) => /^(?:remove-)?private$/.test(option));
}

/** The commits of other changes that an update of a public change has gained half of the edits of. */
async function copiedIntoPublic({ project, stack }: MailSelection, items: MailItem[]): Promise<Likeness[]> {
  const updates = items.filter(({ change, action }) => action === 'update' && !change?.private);
  const present = changeIdsIn(stack.commits);
  const absent = recordsOfClone(project).filter(({ changeId }) => updates.length > 0 && !present.includes(changeId));
  const commits = updates.map(({ commit }) => commit);
  const copies: Likeness[] = [];
  for (const pair of await likenesses(project, commits, await readRecorded(project, absent))) {
    if (!pair.repeats) continue;
    const base = updates[commits.indexOf(pair.commit)]?.relation.base?.commit;
    const shown = new Set(base ? (await readEditLines(project.git, [base])).get(base) : []);
    const unshown = pair.earlierEdits.filter((line) => !shown.has(line));
    if (repeatsEdits(pair.edits, unshown)) copies.push(pair);
  }
  return copies;
}

/** `known` are the server's changes with the mail's Change-Ids. */
export async function refusePrivateWork(
  selection: MailSelection,
  items: MailItem[],
  known: Change[],
  options: PrivacyOptions,
): Promise<void> {
  if (isChosen(options)) return;
  const { project, stack } = selection;
  const fresh = items.filter(({ action }) => action === 'new').map(({ commit }) => commit);
  const sources = [
    ...fresh.map((commit) => ({ commit, earlier: commit })),
    ...(fresh.length > 0 ? await findForerunners(project, stack, fresh) : []),
    ...(await copiedIntoPublic(selection, items)),
  ];
  const unknown = changeIdsIn(
    sources.filter(({ commit, earlier }) => earlier !== commit).map(({ earlier }) => earlier),
  ).filter((id) => !known.some(({ changeId }) => changeId === id));
  // An anonymous search leaves out the very changes that are looked for.
  const changes = [...known, ...(await lookUpChanges(project, unknown, { mayBeAbsent: () => false }))];
  for (const { commit, earlier } of sources) {
    const origin = changes.find((change) => change.private && change.changeId === changeIdOf(earlier.message));
    if (!origin) continue;
    const how = fresh.includes(commit) ? 'open its work as' : 'put its work into';
    throw new GcrError(`change ${origin.number} is private, and this mail would ${how} a public change`, {
      why: `${describeCommit(commit)}\n${origin.url}`,
      next: WAYS_ON,
    });
  }
}

/** Whoever can fetch a patch set gets the commits below it too. */
export async function refusePrivateParents(
  { git }: Project,
  items: MailItem[],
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
