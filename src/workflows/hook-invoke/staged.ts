import { readBlobs } from '../../git/blobs.ts';
import { changedInIndex } from '../../git/changed-files.ts';
import { parseRawEntry } from '../../git/commits.ts';
import { Git } from '../../git/git.ts';
import { Gofmt } from '../../go/gofmt.ts';
import type { FileChange } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { wantsGofmt } from '../../services/hooks/unformatted.ts';
import { findGoTool } from '../../services/project/go-tools.ts';
import type { Runtime } from '../../system/runtime.ts';

/** The listing that gcr's hook has already had from git, unless a name in it is quoted. */
function listedByHook({ env }: Runtime): FileChange[] | undefined {
  if (!env.GCR_STAGED || env.GCR_STAGED.includes('\t"')) return undefined;
  return env.GCR_STAGED.split('\n').map((line) => parseRawEntry(...(line.split('\t') as [string, string])));
}

/**
 * True when every staged Go file is certainly gofmt-clean. That is the common case, and needs none of the project's
 * settings, which spares every commit the time to read them. It relies on git running hooks at the top of the work tree.
 */
export async function stagedFilesAreClean(runtime: Runtime): Promise<boolean> {
  const git = new Git(runtime);
  try {
    const [changes, program] = await Promise.all([
      listedByHook(runtime) ?? changedInIndex(git, 'HEAD'),
      findGoTool(runtime, runtime.cwd, 'gofmt'),
    ]);
    if (!program) return false;
    const contents = await readBlobs(
      git,
      changes.filter(wantsGofmt).map(({ blob }) => blob),
    );
    const results = await new Gofmt(runtime, program).format(contents.map((content) => content ?? ''));
    return results.every(({ state }) => state === 'clean');
  } catch (error) {
    return ignoreFailure(error) ?? false;
  }
}
