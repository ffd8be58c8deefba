// `git rebase --skip` and `git checkout --ours` settle a conflict by dropping the edits around it too.
import { readCommit, readCommits } from '../../git/commits.ts';
import { canMergeTrees } from '../../git/trees.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { filesLackingTheirEdits } from '../server/versions.ts';
import { replayedTip, type SyncState, type TakenIn } from './state.ts';

async function leftOutOf(project: Project, taken: TakenIn, result: Commit): Promise<string[]> {
  const { git } = project;
  const [theirs, had] = await Promise.all([
    readCommit(git, taken.theirs),
    taken.had ? readCommit(git, taken.had) : undefined,
  ]);
  return filesLackingTheirEdits(project, had, result, theirs);
}

/** The sync's records, less those of patch sets that did not arrive whole: for them the overwrite guard stays up. */
export async function recordsEarned(project: Project, state: SyncState): Promise<SyncState['records']> {
  const { git, context } = project;
  const { stop, plan, takenIn = [] } = state;
  const tip = replayedTip(project);
  if (!stop || !plan || !tip || takenIn.length === 0 || !(await canMergeTrees(git))) return state.records;
  const commits = await readCommits(git, [tip, `^${plan.onto}`]);
  let { records } = state;
  for (const taken of takenIn) {
    const result = commits.find(({ message }) => changeIdOf(message) === taken.changeId);
    const paths = result ? await leftOutOf(project, taken, result) : [];
    if (!result || paths.length === 0) continue;
    records = records.filter(([ref]) => !ref.includes(taken.changeId));
    context.dialog.warn(
      `${describeCommit(result)} lacks edits of the newest patch set that did not conflict, in:\n${listed(paths)}\n` +
        "Run 'gcr sync' to take them in, or 'gcr mail --overwrite' to discard them.",
    );
  }
  return records;
}
