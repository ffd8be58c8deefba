import type { Commit, FileChange } from '../model/commit.ts';
import type { Git } from './git.ts';
import { parseHunks } from './hunks.ts';

/** The first and last of a run of added or changed lines. */
export type LineRun = [first: number, last: number];

/** For each new blob, the lines that it adds to each old blob that it was compared with. */
export type Patches = Map<string, Map<string, LineRun[]>>;

export function parsePatches(patch: string): Patches {
  const patches: Patches = new Map();
  for (const file of patch.split('\nindex ').slice(1)) {
    const [oldBlob = '', blob = ''] = file.split(/\.\.|\s/, 2);
    const additions = parseHunks(file).filter(({ newCount }) => newCount > 0);
    const runs = additions.map(({ newStart, newCount }): LineRun => [newStart, newStart + newCount - 1]);
    patches.set(blob, (patches.get(blob) ?? new Map()).set(oldBlob, runs));
  }
  return patches;
}

// diff-tree reads few diff.* settings; these flags overrule those and the repository's attributes.
const PLAIN_DIFF = (
  'diff-tree --stdin -r -U0 --full-index --text --no-ext-diff --no-textconv --no-color --indent-heuristic ' +
  '--diff-algorithm=myers -M -l2000 --diff-filter=MR'
).split(' ');

/** What `commits` did to the files with these name endings, in one git call. */
export async function readPatches(git: Git, commits: Commit[], endings: string[]): Promise<Patches> {
  const matters = ({ path, status }: FileChange): boolean =>
    status !== 'added' && endings.some((ending) => path.endsWith(ending));
  const hashes = commits.filter(({ files }) => files.some(matters)).map(({ hash }) => hash);
  if (hashes.length === 0) return new Map();
  const patch = await git.readBytes([...PLAIN_DIFF, '--', ...endings.map((ending) => `*${ending}`)], {
    input: `${hashes.join('\n')}\n`,
    env: { GIT_LITERAL_PATHSPECS: undefined, GIT_NOGLOB_PATHSPECS: undefined, GIT_DIFF_OPTS: undefined },
  });
  return parsePatches(patch.toString('latin1'));
}

export interface Origin {
  /** The blob that the file was made from. */
  blob: string;
  touched: LineRun[];
}

/** Undefined for a new file. A renamed one is not new: `deleted` holds the blobs that its commit removed. */
export function originOf(
  { status, blob, oldBlob }: FileChange,
  deleted: Set<string>,
  patches: Patches,
): Origin | undefined {
  const compared = patches.get(blob);
  if (status === 'modified') {
    // Git compares nothing when only the mode changed, or when a link became a file.
    const touched = oldBlob === blob ? [] : compared?.get(oldBlob);
    return touched && { blob: oldBlob, touched };
  }
  if (deleted.has(blob)) return { blob, touched: [] };
  const renamed = [...(compared ?? [])].find(([source]) => deleted.has(source));
  return renamed && { blob: renamed[0], touched: renamed[1] };
}

export function includesLine(runs: LineRun[], line: number): boolean {
  let [low, high] = [0, runs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((runs[middle]?.[1] ?? 0) < line) low = middle + 1;
    else high = middle;
  }
  return (runs[low]?.[0] ?? Number.POSITIVE_INFINITY) <= line;
}
