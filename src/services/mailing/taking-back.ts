// A branch that has had the newest patch set may go back behind it, and a reset or a rename can do that unnoticed.
import { listCommitsIn } from '../../git/history.ts';
import { canMergeTrees } from '../../git/trees.ts';
import { type Change, isSameAccount, nameOf, type PatchSet } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { type Descent, descentAfterGoingBack } from '../../model/reflog.ts';
import { isPlainRebase } from '../../model/relation.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { traceLine } from '../server/records.ts';
import { whatChanged } from '../server/refusals.ts';
import { readPatchSet } from '../server/relations.ts';
import { type Fork, filesLackingTheirEdits, holdsTheirEdits } from '../server/versions.ts';
import type { MailPlan } from './plan.ts';
import type { MailSelection } from './select.ts';

interface TakenBack {
  description: string;
  isOwn: boolean;
}

/** After a sync the user may have settled a conflict, and only what is simply missing counts. */
async function lacksEdits(project: Project, fork: Fork, { wasRebasedSince }: Descent): Promise<boolean> {
  if (!wasRebasedSince) return !(await holdsTheirEdits(project, fork));
  const { base, ours, theirs } = fork;
  if (ours.message === base.message && theirs.message !== base.message) return true;
  return (await filesLackingTheirEdits(project, base, ours, theirs)).length > 0;
}

async function findTakenBack(
  { project, stack }: MailSelection,
  descent: Descent,
  commit: Commit,
  change: Change,
): Promise<TakenBack | undefined> {
  const held = await listCommitsIn(project.git, [...descent.entries.map(({ hash }) => hash), `^${stack.branchpoint}`]);
  const origin = change.patchSets.findLast((patchSet) => held.has(patchSet.commit));
  const later = change.patchSets.filter((each) => origin && each.number > origin.number && !isPlainRebase(each));
  if (!origin || later.length === 0 || !(await canMergeTrees(project.git))) return undefined;
  const [base, theirs] = [await readPatchSet(project, origin), await readPatchSet(project, change.current)];
  if (!(await lacksEdits(project, { base, ours: commit, theirs }, descent))) return undefined;
  const isOwn = ({ uploader }: PatchSet): boolean => isSameAccount(uploader, { email: commit.committer.email });
  const who = [...new Set(later.map((each) => (isOwn(each) ? 'you' : nameOf(each.uploader))))].join(' and ');
  const numbers = later.map(({ number }) => number).join(', ');
  const items = (await whatChanged(project, { commit, base: origin }, change)).map((item) => `  ${item}`);
  const description = `edits that ${who} made in patch set ${numbers} of change ${change.number}, to:\n${listed(items)}`;
  return { description, isOwn: later.every(isOwn) };
}

/** A mail can be mended by another, so it warns, and asks about other people's edits. With `isFinal`, a submit follows. */
export async function confirmTakingBack(
  selection: MailSelection,
  { items }: MailPlan,
  isFinal: boolean,
): Promise<void> {
  const { project } = selection;
  const { dialog, dryRun } = project.context;
  const updates = items.flatMap(({ commit, change, action }) =>
    change && action === 'update' ? [{ commit, change }] : [],
  );
  const descent = updates.length > 0 && descentAfterGoingBack(await traceLine(project, project.head.branch));
  if (!descent) return;
  for (const { commit, change } of updates) {
    const taken = await findTakenBack(selection, descent, commit, change);
    if (!taken) continue;
    const wayBack = `Run 'gcr change ${change.number}' to download the patch set that has them.`;
    if (isFinal) {
      throw new GcrError('nothing more was submitted', {
        why: `Your commit takes back ${taken.description}`,
        next: [wayBack, "If you mean to take them back, run 'gcr mail' first."],
      });
    }
    dialog.warn(`this mail takes back ${taken.description}`);
    if (!taken.isOwn && dialog.canAsk && !dryRun && !(await dialog.confirm('Mail it without them?', false)))
      throw new GcrError('nothing was mailed', { next: wayBack });
  }
}
