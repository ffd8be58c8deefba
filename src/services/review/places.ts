// Finds the code that a comment is about, and where that code is today.
import { readBlobs } from '../../git/blobs.ts';
import { type FileMove, readFileMoves, readRenames } from '../../git/file-moves.ts';
import { reasonOf } from '../../model/errors.ts';
import { mapLines } from '../../model/line-map.ts';
import { type Comment, lastLineOfRange, MESSAGE_PATH, type Thread } from '../../model/threads.ts';
import { isPlainTreePath } from '../../model/tree-path.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import type { ReviewTarget } from './target.ts';

/** Gerrit shows a message under a line for each parent, four for author and committer, and a blank. */
const MESSAGE_HEADER_LINES = 5;

export interface PlacedThread extends Thread {
  /** In today's work tree when the change is checked out; otherwise as on the patch set. */
  path: string;
  line: number | undefined;
  /** The lines have been edited since the comment, or the file is gone. */
  outdated: boolean;
  /** The lines as the reviewer saw them. */
  code: string[];
}

function linesOf({ line, range }: Comment): [number, number] | undefined {
  if (!range) return line ? [line, line] : undefined;
  return [range.start_line, lastLineOfRange(range)];
}

/** The commit that a comment was made on. */
export function versionOf({ change }: ReviewTarget, { patchSet, side }: Comment): string | undefined {
  const commit = change.patchSets.find(({ number }) => number === patchSet)?.commit;
  return commit && /^[0-9a-f]+$/.test(commit) ? commit + (side === 'PARENT' ? '^' : '') : undefined;
}

/** What became of the files of a patch set. Renames are looked for only if one is gone, since that reads far more. */
export async function movesSince({ git }: Project, version: string, paths: string[]): Promise<Map<string, FileMove>> {
  const moves = await readFileMoves(git, version, [...new Set(paths)]);
  if ([...moves.values()].every(({ path }) => path !== undefined)) return moves;
  const renames = await readRenames(git, version);
  return readFileMoves(git, version, [...new Set([...paths, ...paths.flatMap((path) => renames.get(path) ?? [])])]);
}

function messageLines(rawCommit: string): { lines: string[]; offset: number } {
  const gap = rawCommit.indexOf('\n\n');
  const parents = rawCommit.slice(0, gap).match(/^parent /gm)?.length ?? 0;
  return { lines: rawCommit.slice(gap + 2).split('\n'), offset: parents + MESSAGE_HEADER_LINES };
}

function place(thread: Thread, content: string | undefined, move: FileMove | undefined): PlacedThread {
  const { root } = thread;
  const path = move?.path ?? root.path;
  const isGone = move !== undefined && move.path === undefined;
  const [first, last] = linesOf(root) ?? [];
  if (!first || !last) return { ...thread, path, line: undefined, outdated: isGone, code: [] };
  if (root.path === MESSAGE_PATH) {
    const { lines, offset } = content ? messageLines(content) : { lines: [], offset: 0 };
    return {
      ...thread,
      path,
      line: first,
      outdated: false,
      code: lines.slice(Math.max(first - offset - 1, 0), Math.max(last - offset, 0)),
    };
  }
  const { line, changed } = isGone ? { line: first, changed: true } : mapLines(move?.hunks ?? [], first, last);
  return { ...thread, path, line, outdated: changed, code: content?.split(/\r?\n/, last).slice(first - 1) ?? [] };
}

async function fetchVersions(project: Project, { change }: ReviewTarget, threads: Thread[]): Promise<void> {
  if (change.project !== connectGerrit(project).project) return;
  const numbers = new Set(threads.filter(({ root }) => linesOf(root)).map(({ root }) => root.patchSet));
  await fetchPatchSets(
    project,
    change.patchSets.filter(({ number }) => numbers.has(number)),
  ).catch((error) => {
    project.context.dialog.warn(
      `some line numbers are those of an older patch set, which could not be fetched: ${reasonOf(error)}`,
    );
  });
}

/** One git call reads all the code, and one for each patch set follows it into the work tree. */
export async function placeThreads(project: Project, target: ReviewTarget, threads: Thread[]): Promise<PlacedThread[]> {
  await fetchVersions(project, target, threads);
  const objectOf = ({ root }: Thread): string => {
    const version = versionOf(target, root);
    if (version && root.path === MESSAGE_PATH) return version;
    return version && isPlainTreePath(root.path) ? `${version}:${root.path}` : '';
  };
  const names = [...new Set(threads.map(objectOf))].filter(Boolean);
  const blobs = await readBlobs(project.git, names);
  const contents = new Map(names.map((name, at) => [name, blobs[at]?.toString()]));

  const pathsByVersion = new Map<string, string[]>();
  for (const thread of target.commit ? threads : []) {
    const version = versionOf(target, thread.root);
    if (!version || thread.root.path === MESSAGE_PATH || contents.get(objectOf(thread)) === undefined) continue;
    pathsByVersion.set(version, [...(pathsByVersion.get(version) ?? []), thread.root.path]);
  }
  const moves = new Map(
    await Promise.all(
      [...pathsByVersion].map(
        async ([version, paths]) => [version, await movesSince(project, version, paths)] as const,
      ),
    ),
  );
  return threads.map((thread) =>
    place(
      thread,
      contents.get(objectOf(thread)),
      moves.get(versionOf(target, thread.root) ?? '')?.get(thread.root.path),
    ),
  );
}
