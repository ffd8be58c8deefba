// A new change does not inherit the privacy of the one that its work comes from, and publishing cannot be taken back.
import type { ChangeSettings } from '../../gerrit/push-options.ts';
import { isAncestor } from '../../git/refs.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { findForerunners } from './forerunners.ts';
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

/** `fresh` are the commits that would open a change, and `known` the server's changes with the mail's Change-Ids. */
export async function refusePrivateWork(
  selection: MailSelection,
  fresh: Commit[],
  known: Change[],
  options: PrivacyOptions,
): Promise<void> {
  if (isChosen(options) || fresh.length === 0) return;
  const forerunners = await findForerunners(selection.project, selection.stack, fresh);
  const unknown = changeIdsIn(forerunners.map(({ earlier }) => earlier)).filter(
    (id) => !known.some(({ changeId }) => changeId === id),
  );
  // An anonymous search leaves out the very changes that are looked for.
  const changes = [...known, ...(await lookUpChanges(selection.project, unknown, { mayBeAbsent: () => false }))];
  for (const commit of fresh) {
    const ids = changeIdsIn([
      commit,
      ...forerunners.filter((each) => each.commit === commit).map(({ earlier }) => earlier),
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
