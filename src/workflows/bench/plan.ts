import { posix, relative, resolve } from 'node:path';
import { filesMatching } from '../../git/search.ts';
import { isVendorOrTestdata } from '../../go/paths.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { GcrError, usageError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { pickPending, readStack, type Stack } from '../../services/stack/stack.ts';

export interface BenchOptions {
  pattern: string;
  count: number;
  cpu?: string;
  benchtime?: string;
  benchmem?: boolean;
  contention?: boolean;
  amend?: boolean;
  /** The pending commit to measure; the top one by default. */
  rev?: string;
  /** Folders to measure in place of the touched ones, as typed. */
  pkg?: string[];
}

export interface BenchPlan {
  stack: Stack;
  commit: Commit;
  parent: string;
  /** From the top of the repository, with forward slashes; "." for the top itself. */
  folders: string[];
  options: BenchOptions;
}

function typedFolder({ root, context }: Project, typed: string): string {
  const folder = relative(root, resolve(context.cwd, typed)).replaceAll('\\', '/');
  if (folder.split('/')[0] !== '..' && !/^\w:/.test(folder)) return folder || '.';
  throw usageError(`'${typed}' is outside this repository`, 'Give --pkg the folder of a package, such as ./store.');
}

async function foldersWithBenchmarks({ git }: Project, commit: Commit, folders: string[]): Promise<string[]> {
  const files = await filesMatching(git, commit.hash, { folders, name: '*_test.go', line: /^func +Benchmark/ });
  const found = new Set(files.map((path) => posix.dirname(path)));
  return folders.filter((folder) => found.has(folder));
}

export async function planBench(project: Project, options: BenchOptions): Promise<BenchPlan> {
  const stack = await readStack(project);
  const commit = await pickPending(project, stack, options.rev ?? 'HEAD');
  const [parent] = commit.parents;
  if (!parent || isMerge(commit)) {
    throw new GcrError(`${describeCommit(commit)} has no single parent to be compared with`, {
      next: "Name another pending commit with 'gcr bench --rev REV'.",
    });
  }
  const touched = commit.files
    .map(({ path }) => posix.dirname(path))
    .filter((folder) => !folder.split('/').some(isVendorOrTestdata));
  const candidates = [...new Set(options.pkg?.map((typed) => typedFolder(project, typed)) ?? touched)];
  const folders = candidates.length > 0 ? await foldersWithBenchmarks(project, commit, candidates) : [];
  const lacking = candidates.filter((folder) => !folders.includes(folder));
  if (folders.length > 0 && !(options.pkg && lacking.length > 0)) return { stack, commit, parent, folders, options };
  throw new GcrError(
    options.pkg ? 'a folder given to --pkg has no benchmark' : 'no package that the change touches has a benchmark',
    {
      why: lacking.length > 0 ? `Looked in these folders of ${describeCommit(commit)}:\n${listed(lacking)}` : undefined,
      next: [
        "Add a Benchmark function to a _test.go file, and commit it with 'gcr change'.",
        "To measure another package, run 'gcr bench --pkg FOLDER'.",
      ],
    },
  );
}
