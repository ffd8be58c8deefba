// `git add -A` at a sync's conflict takes in the untracked files too. Going back must not delete them.
import { pathsBetween } from '../../git/diffs.ts';
import { restoreFiles, untrack } from '../../git/index-entries.ts';
import { untrackedFiles } from '../../git/status.ts';
import { type JournalEntry, saveEntry } from '../../journal/entries.ts';
import { unfinishedEntry } from '../../journal/journal.ts';
import type { Project } from '../project/project.ts';

/** Call it at each conflict. The first one counts. */
export async function noteUntracked(project: Project): Promise<void> {
  const entry = unfinishedEntry(project);
  if (entry && !entry.untracked) saveEntry(project, { ...entry, untracked: await untrackedFiles(project.git) });
}

/** Before an abort, which leaves alone what is not in the index. */
export async function untrackAgain(project: Project): Promise<void> {
  const { untracked = [] } = unfinishedEntry(project) ?? {};
  if (untracked.length > 0) await untrack(project.git, untracked);
}

/** After an undo has taken the files back. */
export async function restoreUntracked({ git }: Project, { head, untracked = [] }: JournalEntry): Promise<void> {
  if (untracked.length === 0) return;
  const added = new Set(await pathsBetween(git, head.before.commit, head.after.commit));
  const paths = untracked.filter((path) => added.has(path));
  if (paths.length > 0) await restoreFiles(git, head.after.commit, paths);
}
