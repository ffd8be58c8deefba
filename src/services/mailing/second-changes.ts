// Work that this branch has mailed before opens a change again only by the user's word.
import type { Change } from '../../model/change.ts';
import { describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Relation } from '../../model/relation.ts';
import { shellQuote } from '../../model/words.ts';
import { recordsOf } from '../server/records.ts';
import { BRANCH_FLAG } from '../stack/upstream.ts';
import type { MailSelection } from './select.ts';

/** Whether a change of the stack was moved away from `branch`. A backport would have left a namesake there. */
function hasMovedChange(relations: Relation[], known: Change[], branch: string): boolean {
  return relations.some(
    ({ change }) => change && !known.some((other) => other.changeId === change.changeId && other.branch === branch),
  );
}

/** Stops where the recorded change was deleted, or stayed behind when the work followed another to its new branch. */
export async function refuseSecondChanges(
  { project, stack: { upstream } }: MailSelection,
  relations: Relation[],
  known: Change[],
): Promise<void> {
  for (const { commit } of relations.filter(({ change }) => !change)) {
    const id = changeIdOf(commit.message);
    const record = (await recordsOf(project, project.head.branch)).find(({ changeId }) => changeId === id);
    if (!record?.number) continue;
    const earlier = known.find(({ number }) => number === record.number);
    const drop = `Run 'gcr sync --drop ${shortHash(commit.hash)}' to take it off this branch.`;
    if (!earlier && record.target === upstream.branch) {
      throw new GcrError(`change ${record.number} is no longer on the server, so this mail would open it anew`, {
        why: describeCommit(commit),
        next: ["Run 'gcr mail --as new' to do that.", drop],
      });
    }
    if (
      earlier?.status === 'open' &&
      upstream.source !== BRANCH_FLAG &&
      hasMovedChange(relations, known, earlier.branch)
    ) {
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
