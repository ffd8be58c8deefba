// Sorts uncommitted edits by the pending commit that last touched their lines.
import { readBlobs } from '../../git/blobs.ts';
import { changedBetween, isRegularFile, readTreeFiles } from '../../git/changed-files.ts';
import { hunksBetweenBlobs } from '../../git/changed-lines.ts';
import { readRenames } from '../../git/file-moves.ts';
import type { Git } from '../../git/git.ts';
import { applySplices, placeHunk, type Splice, splitLines } from '../../model/absorption.ts';
import { type Commit, describeCommit, type FileChange, isMerge } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Hunk } from '../../model/line-map.ts';
import { listed } from '../../model/words.ts';
import { deltaOf } from './edits.ts';
import type { Stack } from './stack.ts';

/** A file as one commit has it. */
export interface FileVersion {
  commit: Commit;
  file: Pick<FileChange, 'path' | 'mode' | 'blob'>;
  /** What the commit did to it. */
  hunks: Hunk[];
}

export interface AbsorbedEdit {
  /** path:line */
  place: string;
  target: Commit;
  /** For each commit that touches the file, from the top down to the target. */
  steps: { version: FileVersion; splice: Splice }[];
}

export interface AbsorbPlan {
  edits: AbsorbedEdit[];
  left: { place: string; reason: string }[];
}

const REASONS = {
  untouched: 'no pending commit wrote these lines',
  shared: 'several commits touched these lines',
};

const WHOLE_FILE: Hunk = { oldStart: 0, oldCount: 0, newStart: 1, newCount: Number.POSITIVE_INFINITY };

/** The file that an added one was renamed from. */
async function formerFile(git: Git, commit: Commit, path: string): Promise<FileChange | undefined> {
  if (!commit.files.some(({ status }) => status === 'deleted')) return undefined;
  const renames = await readRenames(git, deltaOf(commit).from, commit.hash);
  return commit.files.find((file) => renames.get(file.path) === path);
}

/** Newest first, through renames. `always` is listed even if it leaves the file alone. */
async function fileHistory(git: Git, { commits }: Stack, name: string, always?: Commit): Promise<FileVersion[]> {
  const history: FileVersion[] = [];
  let path = name;
  for (const commit of commits.toReversed()) {
    const file = commit.files.find((candidate) => candidate.path === path);
    if (!file) {
      const unchanged = commit === always ? await readTreeFiles(git, commit.tree, [path]) : [];
      history.push(...unchanged.map((entry) => ({ commit, file: entry, hunks: [] })));
      continue;
    }
    const former = file.status === 'added' ? await formerFile(git, commit, path) : file;
    history.push({
      commit,
      file,
      hunks: former ? await hunksBetweenBlobs(git, former.oldBlob, file.blob) : [WHOLE_FILE],
    });
    if (!former) break;
    path = former.path;
  }
  return history;
}

async function planFile(
  git: Git,
  stack: Stack,
  file: FileChange,
  { fallbackFor, takes }: AbsorbScope,
): Promise<AbsorbPlan> {
  const fallback = fallbackFor?.(file.path);
  const whole = (reason: string): AbsorbPlan => ({ edits: [], left: [{ place: file.path, reason }] });
  if (file.status !== 'modified') return whole(`the file is ${file.status}`);
  const [before, after] = await readBlobs(git, [file.oldBlob, file.blob]);
  if (!before || !after || !isRegularFile(file) || before.includes(0) || after.includes(0))
    return whole('it is not a text file');
  if (file.oldBlob === file.blob) return whole('only its mode has changed');
  const [hunks, history] = await Promise.all([
    hunksBetweenBlobs(git, file.oldBlob, file.blob),
    fileHistory(git, stack, file.path, fallback),
  ]);
  const [length, lines] = [splitLines(before).length, splitLines(after)];
  const fallbackDepth = history.findIndex(({ commit }) => commit === fallback);
  const past = history.map((version) => version.hunks);
  const [newest] = history;
  const plan = newest && newest.file.mode !== file.mode ? whole('its mode has changed') : { edits: [], left: [] };
  for (const hunk of hunks) {
    const place = `${file.path}:${Math.max(hunk.newStart, 1)}`;
    const added = lines.slice(hunk.newStart - 1, hunk.newStart - 1 + hunk.newCount);
    const alone = { start: hunk.oldStart - Math.sign(hunk.oldCount), count: hunk.oldCount, lines: added };
    if (takes && !takes(file.path, before, applySplices(before, [alone]))) continue;
    const placed = placeHunk(past, length, hunk, added, fallbackDepth < 0 ? undefined : fallbackDepth);
    if (typeof placed === 'string') {
      plan.left.push({ place, reason: REASONS[placed] });
      continue;
    }
    const steps = placed.splices.map((splice, at) => ({ splice, version: history[at] as FileVersion }));
    plan.edits.push({ place, target: (history[placed.depth] as FileVersion).commit, steps });
  }
  return plan;
}

export interface AbsorbScope {
  /** Only the edits to these files. */
  paths?: string[];
  /** Only some hunks, each told by the file without it and with it alone. */
  takes?: (path: string, before: Buffer, after: Buffer) => boolean;
  /** The commit that takes a file's edits to lines that no pending commit wrote. */
  fallbackFor?: (path: string) => Commit | undefined;
}

/** Plans for the edits from HEAD to `tree`. */
export async function planAbsorb(git: Git, stack: Stack, tree: string, scope: AbsorbScope = {}): Promise<AbsorbPlan> {
  const merge = stack.commits.find(isMerge);
  if (merge) {
    throw new GcrError(`gcr cannot follow lines through the merge ${describeCommit(merge)}`, {
      next: "Run 'gcr change --into REV' to name the commit.",
    });
  }
  const plans: AbsorbPlan[] = [];
  for (const file of await changedBetween(git, stack.head, tree)) {
    if (scope.paths?.includes(file.path) !== false) plans.push(await planFile(git, stack, file, scope));
  }
  return { edits: plans.flatMap(({ edits }) => edits), left: plans.flatMap(({ left }) => left) };
}

export function describeAbsorbed({ commits }: Stack, { edits }: AbsorbPlan): string {
  const sections = commits.toReversed().flatMap((commit) => {
    const places = edits.filter(({ target }) => target === commit).map(({ place }) => `  ${place}`);
    return places.length > 0 ? `Into ${describeCommit(commit)}\n${listed(places)}` : [];
  });
  return sections.join('\n');
}
