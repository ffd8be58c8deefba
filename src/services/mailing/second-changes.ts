// Work that was mailed before opens a change again only by the user's word.
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import { shellQuote } from '../../model/words.ts';
import { allRecords, recordsOf } from '../server/records.ts';
import { BRANCH_FLAG } from '../stack/upstream.ts';
import type { MailSelection } from './select.ts';

/** Stops where the recorded change was deleted, or stayed behind when the work followed another to its new branch. */
export async function refuseSecondChanges(
  { project, stack: { upstream } }: MailSelection,
  fresh: Commit[],
  known: Change[],
): Promise<void> {
  if (fresh.length === 0) return;
  const others = allRecords(project).filter(({ target }) => target === upstream.branch);
  const records = [...(await recordsOf(project, project.head.branch)), ...others];
  for (const commit of fresh) {
    const record = records.find(({ changeId }) => changeId === changeIdOf(commit.message));
    if (!record?.number) continue;
    const earlier = known.find(({ number }) => number === record.number);
    const drop = `Run 'gcr sync --drop ${shortHash(commit.hash)}' to take it off this branch.`;
    if (!earlier && record.target === upstream.branch) {
      throw new GcrError(`change ${record.number} is no longer on the server, so this mail would open it anew`, {
        why: describeCommit(commit),
        next: ["Run 'gcr mail --as new' to do that.", "If it was private, run 'gcr mail --as new --private'.", drop],
      });
    }
    if (earlier?.status === 'open' && upstream.source !== BRANCH_FLAG) {
      throw new GcrError(
        `change ${earlier.number} is open for ${earlier.branch}, and this mail would open it for ${upstream.branch} too`,
        {
          why: `${describeCommit(commit)}\n${earlier.url}`,
          next: [`Run 'gcr mail --branch ${shellQuote(upstream.branch)}' to do that.`, drop],
        },
      );
    }
  }
}
