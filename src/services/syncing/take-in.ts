// Brings what the server has gained into the pending changes.
import { changesBuiltOn } from '../../gerrit/actions.ts';
import { readEditLines } from '../../git/diffs.ts';
import { mergeText } from '../../git/merge-files.ts';
import { createCommit, scaffoldCommit } from '../../git/trees.ts';
import type { Change, PatchSet } from '../../model/change.ts';
import { type Commit, isSameIdentity } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { withChangeId } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import { readPatchSet } from '../server/relations.ts';
import { lacksTheirAuthor, nearestInPlaceOf, parentOf, samePatch, treeInPlaceOf } from '../server/versions.ts';

export interface TakeIn {
  todo: string[];
  message: string;
  messageConflicts: boolean;
}

/** Merges the change's newest patch set into `commit`. Without a base, all of each side counts as its own edit. */
export async function planTakeIn(
  project: Project,
  commit: Commit,
  change: Change,
  { had, isSquash }: { had?: PatchSet; isSquash: boolean },
): Promise<TakeIn> {
  const { git } = project;
  const [theirs, base] = await Promise.all([readPatchSet(project, change.current), had && readPatchSet(project, had)]);
  const theirName = `patch set ${change.current.number}`;
  const merged = await mergeText(git, base?.message ?? '', commit.message, theirs.message, theirName);
  const message = withChangeId(merged.text, change.changeId);
  const outcome = { message, messageConflicts: !merged.clean };
  const { author } = base && lacksTheirAuthor({ base, ours: commit, theirs }) ? theirs : commit;
  const reworded = async (version: Commit): Promise<string> =>
    version.message === message && isSameIdentity(version.author, author)
      ? version.hash
      : createCommit(git, { ...version, message, author });
  if (base && (await samePatch(project, base, commit))) return { ...outcome, todo: [`pick ${await reworded(theirs)}`] };
  // One side's edits alone go from what we last had, moved to where that side stands, to that side.
  const combine = async (picked: Commit, start: string, side: Commit, name: string): Promise<TakeIn> => {
    const below = await scaffoldCommit(git, start);
    const edits = await scaffoldCommit(git, side.tree, [below], `${name} of change ${change.number}\n`);
    return { ...outcome, todo: [`pick ${await reworded(picked)}`, `fixup ${edits}`] };
  };
  if (!base) return combine(commit, parentOf(theirs), theirs, theirName);
  // Without the change that was squashed in, the commit itself may not apply.
  if (isSquash) return combine(theirs, await nearestInPlaceOf(project, base, commit), commit, 'your amendments');
  const underTheirs = await treeInPlaceOf(project, base, theirs);
  if (underTheirs) return combine(commit, underTheirs, theirs, theirName);
  // They have rebased through a conflict, which the user need not resolve again.
  const underOurs = await treeInPlaceOf(project, base, commit);
  if (underOurs) return combine(theirs, underOurs, commit, 'your amendments');
  return combine(commit, await nearestInPlaceOf(project, base, theirs), theirs, theirName);
}

/** The open changes above `change` on the server that now hold edits which it had in `base`. Lowest first. */
export async function splitOff(project: Project, change: Change, base: PatchSet): Promise<Change[]> {
  const edits = await readEditLines(project.git, [base.commit, change.current.commit]);
  const kept = new Set(edits.get(change.current.commit));
  const gone = new Set(edits.get(base.commit)?.filter((line) => !kept.has(line)));
  if (gone.size === 0) return [];
  const server = connectGerrit(project);
  const numbers =
    (await server
      .rest()
      .then((rest) => changesBuiltOn(rest, change))
      .catch(ignoreFailure)) ?? [];
  const found = numbers.length > 0 ? await server.findByNumber(numbers) : [];
  const above = numbers.flatMap((number) => found.filter((each) => each.number === number && each.status === 'open'));
  const patchSets = above.map(({ current }) => current);
  await fetchPatchSets(project, patchSets);
  const theirs = await readEditLines(
    project.git,
    patchSets.map(({ commit }) => commit),
  );
  // A lone brace or blank line is in any change, and shows nothing.
  const isMoved = (line: string): boolean => gone.has(line) && /\w/.test(line.split(/ [+-]/).slice(1).join(''));
  return above.filter(({ current }) => theirs.get(current.commit)?.some(isMoved));
}
