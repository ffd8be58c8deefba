// What a sync does as it was asked to, though the user may not know all that it means.
import { type Change, nameOf } from '../../model/change.ts';
import { describeCommit } from '../../model/commit.ts';
import type { Relation } from '../../model/relation.ts';
import { indented } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { whatChanged } from '../server/refusals.ts';
import { hasUnmailedAmend, readPatchSet } from '../server/relations.ts';
import { forkOf, stepsOf, undoesEdit } from '../server/undone-edits.ts';

/** Whoever pushes a stale commit with plain git takes the patch set before it back. */
async function undoneByTakingIn(project: Project, { commit, base }: Relation, change: Change): Promise<string[]> {
  const step = stepsOf(change).findLast(({ edited }) => edited.number <= (base?.number ?? 0));
  if (!step) return [];
  const { before, edited } = step;
  const newest = await readPatchSet(project, change.current);
  if (!(await undoesEdit(project, await forkOf(project, step, newest), commit))) return [];
  const items = await whatChanged(project, { commit, base: before }, { ...change, current: edited });
  return [
    `patch set ${change.current.number} of change ${change.number} takes back edits that ${nameOf(edited.uploader)} ` +
      `made in patch set ${edited.number}, to:\n${indented(items)}\n` +
      `If that was not meant, 'gcr change ${change.number}/${edited.number}' downloads them.`,
  ];
}

function stillOnFormerParents({ change, formerParents = [] }: Relation, kept: Relation[]): string[] {
  // One that the server has put on top of this change is moved there by the sync.
  const staying = kept.filter(({ lacksParents = [] }) => !lacksParents.some(({ number }) => number === change?.number));
  const numbers = formerParents
    .map(({ number }) => number)
    .filter((number) => staying.some((each) => each.change?.number === number));
  if (numbers.length === 0) return [];
  const drops = numbers.map((number) => `--drop ${number}`).join(' ');
  return [
    `on the server, change ${change?.number} is no longer built on change ${numbers.join(' or ')}, as it is here; ` +
      `'gcr sync ${drops}' follows that.`,
  ];
}

export async function findSurprises(
  project: Project,
  { kept, dropped, takenIn }: Record<'kept' | 'dropped' | 'takenIn', Relation[]>,
): Promise<string[]> {
  const found = kept.flatMap((relation) => stillOnFormerParents(relation, kept));
  for (const relation of takenIn)
    if (relation.change) found.push(...(await undoneByTakingIn(project, relation, relation.change)));
  for (const relation of dropped) {
    const { commit, change } = relation;
    if (change && (await hasUnmailedAmend(project, relation, change)))
      found.push(`${describeCommit(commit)} is dropped with an amend that change ${change.number} never had.`);
  }
  return found;
}
