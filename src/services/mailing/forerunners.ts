// Finds the commits, under other Change-Ids, that a new commit's work may come from.
import { readCommits } from '../../git/commits.ts';
import { readEditLines } from '../../git/diffs.ts';
import type { Commit } from '../../model/commit.ts';
import { repeatsEdits } from '../../model/edit-lines.ts';
import { changeIdOf, subjectOf } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { BranchHistory } from '../server/bases.ts';
import { allRecords, cloneWideRecords } from '../server/records.ts';
import { type Stack, workOf } from '../stack/stack.ts';

interface Forerunner {
  commit: Commit;
  earlier: Commit;
}

function shareFile({ commit, earlier }: Forerunner): boolean {
  const paths = new Set(commit.files.map(({ path }) => path));
  return earlier.files.some(({ path }) => paths.has(path));
}

/** Looks at what the branch has held and what the clone has mailed or downloaded. It needs no server. */
export async function findForerunners(project: Project, stack: Stack, fresh: Commit[]): Promise<Forerunner[]> {
  const bases = [...allRecords(project), ...cloneWideRecords(project)].map(({ base }) => base);
  const [held, recorded] = await Promise.all([
    new BranchHistory(project, workOf(project, stack)).versions(),
    readCommits(project.git, [...new Set(bases)], { exact: true }),
  ]);
  const [freshIds, present] = [changeIdsIn(fresh), changeIdsIn(stack.commits)];
  const others = [...held, ...recorded].filter((each) => changeIdsIn([each]).some((id) => !freshIds.includes(id)));
  const pairs = fresh.flatMap((commit) => others.map((earlier) => ({ commit, earlier }))).filter(shareFile);
  if (pairs.length === 0) return [];
  const hashes = new Set(pairs.flatMap(({ commit, earlier }) => [commit.hash, earlier.hash]));
  const edits = await readEditLines(project.git, [...hashes]);
  return pairs.filter(({ commit, earlier }) => {
    const [now, before] = [edits.get(commit.hash), edits.get(earlier.hash)];
    const hasLeft = held.includes(earlier) && !present.includes(changeIdOf(earlier.message) ?? '');
    const tookItsPlace = hasLeft && commit.parents.join() === earlier.parents.join();
    const keptItsSubject = hasLeft && subjectOf(commit.message) === subjectOf(earlier.message);
    return tookItsPlace || keptItsSubject || repeatsEdits(now, before) || repeatsEdits(before, now);
  });
}
