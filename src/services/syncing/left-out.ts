// `git rebase --skip` and `git checkout --ours` settle a conflict by dropping the edits around it too.
import { readCommit, readCommits } from '../../git/commits.ts';
import type { RefUpdate } from '../../git/refs.ts';
import { canMergeTrees } from '../../git/trees.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { type TakeIn, updatesToNoteTakeIns } from '../server/take-ins.ts';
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
export async function recordsEarned(project: Project, state: SyncState): Promise<RefUpdate[]> {
  const { git, context } = project;
  const { stop, plan, takenIn = [] } = state;
  const tip = replayedTip(project);
  const commits = plan && tip && takenIn.length > 0 ? await readCommits(git, [tip, `^${plan.onto}`]) : [];
  const mayLack = stop !== undefined && commits.length > 0 && (await canMergeTrees(git));
  let records = state.records.map(([name, to]) => ({ name, to }));
  const whole: TakeIn[] = [];
  for (const taken of takenIn) {
    const result = commits.find(({ message }) => changeIdOf(message) === taken.changeId);
    if (!result) continue;
    const paths = mayLack ? await leftOutOf(project, taken, result) : [];
    if (paths.length === 0) {
      if (!taken.wentBack) whole.push({ changeId: taken.changeId, patchSet: taken.theirs, result: result.hash });
      continue;
    }
    records = records.filter(({ name }) => !name.includes(taken.changeId));
    context.dialog.warn(
      `${describeCommit(result)} lacks edits of the newest patch set that did not conflict, in:\n${listed(paths)}\n` +
        "Run 'gcr sync' to take them in, or 'gcr mail --overwrite' to discard them.",
    );
  }
  return [...records, ...updatesToNoteTakeIns(project, whole)];
}
