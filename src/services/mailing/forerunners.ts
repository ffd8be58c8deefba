// Finds the commits, under other Change-Ids, that a commit's work may come from.
import { readCommits } from '../../git/commits.ts';
import { readEditLines } from '../../git/diffs.ts';
import { type Commit, shareFile } from '../../model/commit.ts';
import { repeatsEdits } from '../../model/edit-lines.ts';
import { changeIdOf, subjectOf } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { historyOf } from '../server/bases.ts';
import { allRecords, type ChangeRecord, cloneWideRecords } from '../server/records.ts';
import type { Stack } from '../stack/stack.ts';

/** A commit beside an earlier one that has its subject, or a file in common with it. */
export interface Likeness {
  commit: Commit;
  earlier: Commit;
  edits: string[];
  earlierEdits: string[];
  hasSubject: boolean;
  /** The commit has half of the earlier one's edits, or more. */
  repeats: boolean;
}

/** What any branch of the clone has mailed or downloaded. */
export function recordsOfClone(project: Project): Omit<ChangeRecord, 'number'>[] {
  return [...allRecords(project), ...cloneWideRecords(project)];
}

export function readRecorded({ git }: Project, records: { base: string }[]): Promise<Commit[]> {
  return readCommits(git, [...new Set(records.map(({ base }) => base))], { exact: true });
}

export async function likenesses({ git }: Project, commits: Commit[], candidates: Commit[]): Promise<Likeness[]> {
  const pairs = commits
    .flatMap((commit) => candidates.map((earlier) => ({ commit, earlier })))
    .map((pair) => ({ ...pair, hasSubject: subjectOf(pair.commit.message) === subjectOf(pair.earlier.message) }))
    .filter(({ commit, earlier, hasSubject }) => hasSubject || shareFile(commit, earlier));
  if (pairs.length === 0) return [];
  const lines = await readEditLines(git, [
    ...new Set(pairs.flatMap(({ commit, earlier }) => [commit.hash, earlier.hash])),
  ]);
  return pairs.map((pair) => {
    const [edits = [], earlierEdits = []] = [lines.get(pair.commit.hash), lines.get(pair.earlier.hash)];
    return { ...pair, edits, earlierEdits, repeats: repeatsEdits(edits, earlierEdits) };
  });
}

/** Looks at what the branch has held and what the clone has mailed or downloaded. It needs no server. */
export async function findForerunners(project: Project, stack: Stack, fresh: Commit[]): Promise<Likeness[]> {
  const [held, recorded] = await Promise.all([
    historyOf(project, stack).versions(),
    readRecorded(project, recordsOfClone(project)),
  ]);
  const [freshIds, present] = [changeIdsIn(fresh), changeIdsIn(stack.commits)];
  const others = [...held, ...recorded].filter((each) => changeIdsIn([each]).some((id) => !freshIds.includes(id)));
  return (await likenesses(project, fresh, others)).filter(({ commit, earlier, ...alike }) => {
    const hasLeft = held.includes(earlier) && !present.includes(changeIdOf(earlier.message) ?? '');
    const tookItsPlace = hasLeft && (alike.hasSubject || commit.parents.join() === earlier.parents.join());
    return tookItsPlace || alike.repeats || repeatsEdits(alike.earlierEdits, alike.edits);
  });
}
