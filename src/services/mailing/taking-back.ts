// A branch that has had a reviewer's patch set may go back behind it. A reset or a renamed branch does that unnoticed.
import { canMergeTrees } from '../../git/trees.ts';
import { type Change, isSameAccount, nameOf, type PatchSet } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { isPlainRebase } from '../../model/relation.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { readPatchSet } from '../server/relations.ts';
import { filesLackingTheirEdits } from '../server/versions.ts';
import type { MailPlan } from './plan.ts';

/** Says whose edits since the user's last upload the commit lacks, if any. */
async function describeTakenBack(project: Project, commit: Commit, change: Change): Promise<string | undefined> {
  const { number, patchSets, current } = change;
  const isOwn = ({ uploader }: PatchSet): boolean => isSameAccount(uploader, { email: commit.committer.email });
  const own = patchSets.findLast(isOwn);
  const edited = own && patchSets.findLast((later) => later.number > own.number && !isPlainRebase(later));
  if (!own || !edited || !(await canMergeTrees(project.git))) return undefined;
  const [base, theirs] = [await readPatchSet(project, own), await readPatchSet(project, current)];
  const lacked = await filesLackingTheirEdits(project, base, commit, theirs);
  if (commit.message === base.message && theirs.message !== base.message) lacked.unshift('the commit message');
  if (lacked.length === 0) return undefined;
  return `edits that ${nameOf(edited.uploader)} made in patch set ${edited.number} of change ${number}, to:\n${listed(lacked.map((item) => `  ${item}`))}`;
}

/** A mail can be mended by another, so it only asks or warns. With `isFinal`, a submit follows. */
export async function confirmTakingBack(project: Project, { items }: MailPlan, isFinal: boolean): Promise<void> {
  const { dialog, dryRun } = project.context;
  for (const { commit, change, action, overwrites } of items) {
    const edits = change && action === 'update' && !overwrites && (await describeTakenBack(project, commit, change));
    if (!edits) continue;
    const wayBack = `Run 'gcr change ${change.number}' to download the patch set that has them.`;
    if (isFinal) {
      throw new GcrError('nothing more was submitted', {
        why: `Your commit takes back ${edits}`,
        next: [wayBack, "If you mean to take them back, run 'gcr mail' first."],
      });
    }
    dialog.warn(`this mail takes back ${edits}`);
    if (dialog.canAsk && !dryRun && !(await dialog.confirm('Mail it without them?', false)))
      throw new GcrError('nothing was mailed', { next: wayBack });
  }
}
