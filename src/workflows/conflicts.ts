import { join } from 'node:path';
import { readStatus } from '../git/status.ts';
import { hasConflictMarkers } from '../model/conflict-markers.ts';
import { GcrError } from '../model/errors.ts';
import { listed } from '../model/words.ts';
import { readBytes } from '../system/files.ts';
import type { Project } from './project.ts';

/**
 * Stages the conflicted files whose markers are gone, and refuses while any conflict is left. `earlier` are files
 * that conflicted and may have been staged with the markers still in them.
 */
export async function stageResolved({ git, root }: Project, earlier: string[], command: string): Promise<void> {
  const { conflicts } = await readStatus(git);
  const contentOf = (path: string): Buffer | undefined => readBytes(join(root, path));
  const paths = new Set([...earlier, ...conflicts.map(({ path }) => path)]);
  const marked = [...paths].filter((path) => hasConflictMarkers(contentOf(path)?.toString() ?? ''));
  if (marked.length > 0) {
    throw new GcrError('conflict markers (<<<<<<<) are still in these files:', {
      why: listed(marked),
      next: `Edit them to keep what you want, then run '${command}'.`,
    });
  }
  // A deletion or a binary file has no markers to show that someone has decided.
  const undecided = conflicts.filter(({ path, twoSided }) => !twoSided || contentOf(path)?.includes(0) !== false);
  if (undecided.length > 0) {
    throw new GcrError('these files need your decision:', {
      why: listed(undecided.map(({ path }) => path)),
      next: `Keep each with 'git add FILE' or drop it with 'git rm FILE', then run '${command}'.`,
    });
  }
  const present = [...paths].filter((path) => contentOf(path));
  if (present.length > 0) await git.write(['update-index', '--add', '--', ...present]);
}
