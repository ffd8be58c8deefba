// Which Go packages a commit touches, read from git alone.
import { posix } from 'node:path';
import { constraintOf } from '../../../checks/go/build-lines.ts';
import { isRegularFile } from '../../../git/changed-files.ts';
import { ObjectReader } from '../../../git/object-reader.ts';
import type { Constraint } from '../../../go/constraint.ts';
import { usedFolders } from '../../../go/module.ts';
import { type Outline, outlineOf } from '../../../go/outline.ts';
import { isCompilerTest } from '../../../go/paths.ts';
import { tagsOfFileName } from '../../../go/platforms.ts';
import type { Commit, FileChange } from '../../../model/commit.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { Project } from '../../project/project.ts';
import { fileTreeOf } from '../code/from-commits.ts';
import { type FileTree, folderOf, type Placement, placeInModule } from '../code/source.ts';

export interface TouchedFile extends FileChange {
  /** Both are only for a Go or assembly file. */
  now: Outline | undefined;
  before: Outline | undefined;
}

export interface TouchedPackage extends Placement {
  folder: string;
  /** Its Go, assembly and C files. */
  sources: TouchedFile[];
  /** Other files at or below it, which it may embed or test with. */
  data: FileChange[];
}

export interface Touched {
  tree: FileTree;
  packages: TouchedPackage[];
  /** The modules whose go.mod, go.sum or vendor folder changed. */
  modules: Placement[];
  /** The modules of each go.work that changed. */
  workspaceModules: Placement[];
  /** Go files that belong to no module. */
  strays: string[];
}

const SOURCE = /\.(?:go|s|S|c|cc|cpp|m|h|syso)$/;
const MODULE_FILE = /^(.*\/)??(?:go\.(?:mod|sum)$|vendor\/)/;

/** The go command passes over these names. */
export function isHidden(path: string): boolean {
  return /(?:^|\/)(?:[._]|(?:testdata|vendor)\/)/.test(path);
}

export function constraintOfFile(path: string, file: Outline | undefined): Constraint {
  // An assembly file has no package clause, below which a constraint would not count.
  const header = file && !file.clause ? outlineOf(`${/^(?:\s*\/\/.*\n)*/.exec(file.text)?.[0]}\npackage p\n`) : file;
  const stated = header && constraintOf(header)?.constraint;
  const usesC = file?.imports.some(({ names }) => names[0] === 'C') || /\.(?:S|c|cc|cpp|m)$/.test(path);
  return {
    all: [...tagsOfFileName(path.slice(folderOf(path).length)), ...(stated ? [stated] : []), ...(usesC ? ['cgo'] : [])],
  };
}

export function isProgram(file: Outline | undefined): boolean {
  const isMain = (one?: { names: string[] }): boolean => one?.names[0] === 'main';
  return isMain(file?.clause) && file?.declarations.some(isMain) === true;
}

export function outlineOrNothing(content: Buffer | undefined): Outline | undefined {
  return content && content.length <= LIMITS.sourceBytes ? outlineOf(content.toString()) : undefined;
}

async function nearestPackage(tree: FileTree, path: string): Promise<string | undefined> {
  for (const folder of tree.foldersAbove(path).filter((one) => !isHidden(one))) {
    if ((await tree.list(folder)).some((name) => name.endsWith('.go'))) return folder;
  }
  return undefined;
}

async function readTouchedFile(objects: ObjectReader, change: FileChange): Promise<TouchedFile> {
  const blobs = /\.(?:go|s)$/.test(change.path) ? [change.blob, change.oldBlob] : [];
  const [now, before] = (await Promise.all(blobs.map((blob) => objects.read(blob)))).map(outlineOrNothing);
  return { ...change, now: isRegularFile(change) ? now : undefined, before };
}

/** The package's folder, or for a module's own files the top of the module. */
async function ownerOf(tree: FileTree, path: string): Promise<[role: 'module' | 'source' | 'data', folder?: string]> {
  const [isModuleFile, top = ''] = MODULE_FILE.exec(path) ?? [];
  if (isModuleFile && !isHidden(top)) return ['module', top];
  return SOURCE.test(path) && !isHidden(path) ? ['source', folderOf(path)] : ['data', await nearestPackage(tree, path)];
}

async function modulesOfWorkspace(tree: FileTree, path: string): Promise<Placement[]> {
  const used = usedFolders(String((await tree.read(path)) ?? '')).map((folder) =>
    posix.join(folderOf(path), folder, 'go.mod'),
  );
  const placed = await Promise.all(
    used.filter((file) => !file.startsWith('../')).map((file) => placeInModule(tree, file)),
  );
  return placed.filter((one) => one !== undefined);
}

/** The other Go files in the folder of `path` whose text `isWanted`. */
export async function readSiblings(
  tree: FileTree,
  path: string,
  isWanted: (path: string, text: string) => boolean = () => true,
): Promise<{ path: string; file: Outline }[]> {
  const folder = folderOf(path);
  const paths = (await tree.list(folder))
    .map((name) => folder + name)
    .filter((one) => one !== path && one.endsWith('.go') && !isHidden(one));
  const contents = await Promise.all(paths.map((one) => tree.read(one)));
  return paths.flatMap((one, at) => {
    const file = isWanted(one, String(contents[at])) && outlineOrNothing(contents[at]);
    return file ? { path: one, file } : [];
  });
}

export async function readTouched({ git }: Project, { hash, files }: Commit): Promise<Touched> {
  const objects = new ObjectReader(git);
  const tree = fileTreeOf(objects, hash);
  const placed = await Promise.all(
    files.map(async (change) => {
      const [role, folder] = await ownerOf(tree, change.path);
      const placement = folder === undefined ? undefined : await placeInModule(tree, folder);
      return { change, role, folder: folder ?? '', placement };
    }),
  );
  const packages = new Map<string, TouchedPackage>();
  const modules = new Map<string, Placement>();
  for (const { change, role, folder, placement } of placed) {
    if (placement && role === 'module') modules.set(placement.top, placement);
    if (!placement || role === 'module') continue;
    const touched = packages.get(folder) ?? { ...placement, folder, sources: [], data: [] };
    packages.set(folder, touched);
    if (role === 'source') touched.sources.push(await readTouchedFile(objects, change));
    else touched.data.push(change);
  }
  const strays = placed
    .filter(({ change, role, placement }) => !placement && role === 'source' && isRegularFile(change))
    .map(({ change }) => change.path)
    .filter((path) => path.endsWith('.go') && !isCompilerTest(path));
  const workspaces = files.filter(({ path }) => posix.basename(path) === 'go.work' && !isHidden(path));
  const workspaceModules = (await Promise.all(workspaces.map(({ path }) => modulesOfWorkspace(tree, path)))).flat();
  return { tree, packages: [...packages.values()], modules: [...modules.values()], workspaceModules, strays };
}
