import { isRegularFile } from '../../../git/changed-files.ts';
import { ObjectReader } from '../../../git/object-reader.ts';
import { includesLine, originOf, type Patches, readPatches } from '../../../git/touched-lines.ts';
import { outlineOf, qualifiedName } from '../../../go/outline.ts';
import { isCompilerTest, isOwnGoFile } from '../../../go/paths.ts';
import type { Commit } from '../../../model/commit.ts';
import { lazy } from '../../../model/lazy.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { Workspace } from '../../project/project.ts';
import type { Batch } from './batch.ts';
import { type NewFile, takesHeader } from './headers.ts';
import { type FileTree, folderOf, placeInModule, prefixFolders, type Source } from './source.ts';

/** Bounds the memory that a long range takes. An ordinary stack fits in one batch. */
const FILES_PER_BATCH = 1000;

export function fileTreeOf(objects: ObjectReader, commit: string): FileTree {
  return {
    foldersAbove: (path) => [...prefixFolders(path), ''],
    read: (path) => objects.read(`${commit}:${path}`),
    async list(folder) {
      const entries = await objects.list(commit, folder);
      return entries.flatMap((entry) =>
        isRegularFile(entry) ? entry.name : entry.mode === '40000' ? `${entry.name}/` : [],
      );
    },
  };
}

function namesIn(contents: (Buffer | undefined)[]): Set<string> {
  const readable = contents.filter((content) => content && content.length <= LIMITS.sourceBytes);
  const declarations = readable.flatMap((content) => outlineOf(String(content)).declarations);
  return new Set(declarations.flatMap((one) => one.names.map((name) => qualifiedName(one, name))));
}

function deletedBlobs({ files }: Commit): Set<string> {
  return new Set(files.filter(({ status }) => status === 'deleted').map(({ oldBlob }) => oldBlob));
}

async function sourcesOf(commit: Commit, objects: ObjectReader, patching: Promise<Patches>): Promise<Source[]> {
  const tree = fileTreeOf(objects, commit.hash);
  const changes = commit.files.filter(({ path }) => isOwnGoFile(path));
  const current = changes.filter(isRegularFile);
  const former = changes.filter(({ status }) => status !== 'added');
  const [contents, formerContents, placements, patches] = await Promise.all([
    Promise.all(current.map(({ blob }) => objects.read(blob))),
    Promise.all(former.map(({ oldBlob }) => objects.read(oldBlob))),
    Promise.all(current.map(({ path }) => placeInModule(tree, path))),
    patching,
  ]);
  const byBlob = new Map(former.map(({ oldBlob }, at) => [oldBlob, formerContents[at]]));
  const deleted = deletedBlobs(commit);
  const namesByFolder = new Map(
    current.map(({ path }) => {
      const beside = (_: unknown, at: number): boolean => folderOf(former[at]?.path ?? '') === folderOf(path);
      return [folderOf(path), lazy(() => namesIn(formerContents.filter(beside)))];
    }),
  );
  return current.flatMap((change, at): Source | [] => {
    const { path } = change;
    const [content, placement] = [contents[at], placements[at]];
    const origin = originOf(change, deleted, patches);
    if (!content || origin?.blob === change.blob || (isCompilerTest(path) && !placement)) return [];
    const before = origin && byBlob.get(origin.blob);
    const ownNames = lazy(() => namesIn([before]));
    return {
      shown: path,
      path,
      tree,
      commit: commit.hash,
      content,
      size: content.length,
      converted: false,
      before,
      placement,
      wantsGofmt: !isCompilerTest(path),
      isTouched: (line) => !origin || includesLine(origin.touched, line),
      wasDeclared: (name) => ownNames().has(name) || namesByFolder.get(folderOf(path))?.().has(name) === true,
    };
  });
}

async function newFilesOf(commit: Commit, objects: ObjectReader, patching: Promise<Patches>): Promise<NewFile[]> {
  const [parent] = commit.parents;
  if (!parent) return [];
  const added = commit.files.filter((file) => file.status === 'added' && isRegularFile(file) && takesHeader(file.path));
  const [contents, patches] = await Promise.all([Promise.all(added.map(({ blob }) => objects.read(blob))), patching]);
  const deleted = deletedBlobs(commit);
  const year = new Date(Number.parseInt(commit.author.date, 10) * 1000).getUTCFullYear();
  // Neighbours come from the parent, so that new files cannot vouch for one another.
  const tree = fileTreeOf(objects, parent);
  return added.flatMap((change, at) => {
    const [{ path }, content] = [change, contents[at]];
    if (!content || originOf(change, deleted, patches)) return [];
    return { shown: path, path, tree, commit: commit.hash, content, year };
  });
}

async function readBatch({ git }: Workspace, commits: Commit[], wantsHeaders: boolean): Promise<Batch> {
  const added = commits
    .flatMap(({ files }) => files)
    .filter(({ status, path }) => status === 'added' && takesHeader(path));
  const endings = new Set(['.go', ...added.map(({ path }) => path.slice(path.lastIndexOf('.')))]);
  const patching = readPatches(git, commits, [...endings]);
  const objects = new ObjectReader(git);
  const reading = Promise.all([
    Promise.all(commits.map((commit) => sourcesOf(commit, objects, patching))),
    Promise.all(wantsHeaders ? commits.map((commit) => newFilesOf(commit, objects, patching)) : []),
  ]);
  objects.flush();
  const [sources, newFiles] = await reading;
  return { commits, sources: sources.flat(), newFiles: newFiles.flat() };
}

export function batchesOfCommits(
  workspace: Workspace,
  commits: Commit[],
  wantsHeaders: boolean,
): (() => Promise<Batch>)[] {
  const groups: Commit[][] = [];
  let room = 0;
  for (const commit of commits) {
    if (room <= 0) {
      groups.push([]);
      room = FILES_PER_BATCH;
    }
    groups.at(-1)?.push(commit);
    room -= commit.files.length;
  }
  return groups.map((group) => () => readBatch(workspace, group, wantsHeaders));
}
