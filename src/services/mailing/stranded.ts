// A squash takes a change off the branch, and with it the guard over that change's patch sets.
import { describeCommit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import { isPlainRebase } from '../../model/relation.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { recordsOf } from '../server/records.ts';
import { likenesses, readRecorded } from './forerunners.ts';
import type { MailSelection } from './select.ts';

/** Names each change whose edits are now in one of the mailed commits, and that has since gained more. */
export async function warnOfStrandedPatchSets({ project, stack, commits }: MailSelection): Promise<void> {
  const present = changeIdsIn(stack.commits);
  const absent = (await recordsOf(project, project.head.branch)).filter(({ changeId }) => !present.includes(changeId));
  const pairs = await likenesses(project, commits, await readRecorded(project, absent));
  for (const { changeId, number, base } of absent) {
    const heir = pairs.find(({ earlier, repeats }) => repeats && earlier.hash === base)?.commit;
    const found = heir && (await lookUpChanges(project, [changeId]).catch(ignoreFailure));
    const change = found?.find((each) => each.number === number && each.status === 'open');
    const had = change?.patchSets.find(({ commit }) => commit === base);
    if (!heir || !change || !had || change.patchSets.slice(change.patchSets.indexOf(had) + 1).every(isPlainRebase))
      continue;
    project.context.dialog.warn(
      `${describeCommit(heir)} has the edits of change ${number}, but not those of its later patch sets. They are at:\n` +
        `${change.url}/${had.number}..${change.current.number}`,
    );
  }
}
