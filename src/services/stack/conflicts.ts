import { join } from 'node:path';
import { readBlobs } from '../../git/blobs.ts';
import { stagePaths } from '../../git/staging.ts';
import { readStatus } from '../../git/status.ts';
import { hasConflictMarkers } from '../../model/conflict-markers.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { regularContent } from '../../system/files.ts';
import type { Project } from '../project/project.ts';

/**
 * Stages the conflicted files whose markers are gone, and refuses while any conflict is left. `earlier` are files
 * that conflicted and may have been staged with the markers still in them.
 */
export async function stageResolved({ git, root }: Project, earlier: string[], command: string): Promise<void> {
  const { conflicts } = await readStatus(git);
  const contentOf = (path: string): Buffer | undefined => regularContent(join(root, path));
  const paths = new Set([...earlier, ...conflicts.map(({ path }) => path)]);
  const marked = [...paths].filter((path) => hasConflictMarkers(contentOf(path)?.toString() ?? ''));
  if (marked.length > 0) {
    throw new GcrError('conflict markers (<<<<<<<) are still in these files:', {
      why: listed(marked),
      next: `Edit them to keep what you want, then run '${command}'.`,
    });
  }
  // Where git writes no markers, it leaves one side as it is, and nothing shows that someone has decided.
  const untouched = await readBlobs(
    git,
    conflicts.map(({ path }) => `:2:${path}`),
  );
  const undecided = conflicts.filter(({ path, twoSided }, at) => {
    const content = contentOf(path);
    return !twoSided || !content || content.includes(0) || untouched[at]?.equals(content);
  });
  if (undecided.length > 0) {
    throw new GcrError('these files need your decision:', {
      why: listed(undecided.map(({ path }) => path)),
      next: `Keep each with 'git add FILE' or drop it with 'git rm FILE', then run '${command}'.`,
    });
  }
  await stagePaths(git, [...paths].filter(contentOf));
}
