// A patch set may hold a lower change as its own edits. Merged in above that change, it would seem to add none of them.
import { readEditLines } from '../../git/diffs.ts';
import { commitsWithIds } from '../../git/history.ts';
import type { Change } from '../../model/change.ts';
import { describeCommit } from '../../model/commit.ts';
import { repeatsEdits } from '../../model/edit-lines.ts';
import { GcrError } from '../../model/errors.ts';
import type { Relation } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import { hasUnmailedAmend, readPatchSet } from '../server/relations.ts';
import type { Work } from '../stack/stack.ts';

/** `lower` was squashed into the change of `upper` on the server. */
export interface Squash {
  lower: Relation;
  upper: Relation;
}

async function isSquashed(project: Project, work: Work, { lower, upper }: Squash): Promise<boolean> {
  const { git } = project;
  if (!lower.change || lower.change.status === 'merged' || !lower.base || !upper.change || !upper.base) return false;
  const { hash } = await readPatchSet(project, upper.change.current);
  if ((await commitsWithIds(git, [lower.change.changeId], [hash, `^${work.branchpoint}`])).size > 0) return false;
  const edits = await readEditLines(git, [hash, upper.base.commit, lower.base.commit]);
  const had = new Set(edits.get(upper.base.commit));
  const gained = edits.get(hash)?.filter((line) => !had.has(line));
  return repeatsEdits(gained, edits.get(lower.base.commit));
}

async function refuseAmended(project: Project, { lower, upper }: Squash): Promise<void> {
  const change = lower.change as Change;
  if (!(await hasUnmailedAmend(project, lower, change))) return;
  const into = `change ${upper.change?.number}`;
  throw new GcrError(
    `change ${change.number} was squashed into ${into} on the server, and has an unmailed amend here`,
    {
      why: describeCommit(lower.commit),
      next: [
        `To keep the amend, squash the two with 'gcr rebase-work', keep the Change-Id of ${into}, and sync again.`,
        `To do without it, run 'gcr sync --drop ${change.number}'.`,
      ],
    },
  );
}

/** `takenIn` are those of `relations` whose newest patch set is to be merged in. */
export async function findSquashes(
  project: Project,
  work: Work,
  relations: Relation[],
  takenIn: Relation[],
): Promise<Squash[]> {
  const squashes: Squash[] = [];
  for (const upper of takenIn)
    for (const lower of relations.slice(0, relations.indexOf(upper)))
      if (await isSquashed(project, work, { lower, upper })) squashes.push({ lower, upper });
  for (const squash of squashes) await refuseAmended(project, squash);
  return squashes;
}
