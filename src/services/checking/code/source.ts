import { type GoModule, importPathOf, parseGoMod } from '../../../go/module.ts';

/** Files as one commit has them, or as they are on disk. Paths have forward slashes, and folders end in one. */
export interface FileTree {
  /** The folders around a file, innermost first. */
  foldersAbove(path: string): string[];
  read(path: string): Promise<Buffer | undefined>;
  /** The names of regular files and of folders. */
  list(folder: string): Promise<string[]>;
}

export interface Placement {
  module: GoModule;
  /** The folder of go.mod. */
  top: string;
  importPath: string;
}

/** One version of one Go file, to be judged. */
export interface Source {
  /** As findings name it. */
  shown: string;
  /** In `tree`. */
  path: string;
  tree: FileTree;
  commit: string | undefined;
  /** As git stores it. Only the beginning of a file that is too large. */
  content: Buffer;
  size: number;
  /** The work tree has it with CRLF line ends. */
  converted: boolean;
  /** The version that the change started from. */
  before: Buffer | undefined;
  isTouched(line: number): boolean;
  /** Whether its package had the name before the change. Undefined under --files. */
  wasDeclared: ((name: string) => boolean) | undefined;
  placement: Placement | undefined;
  wantsGofmt: boolean;
}

export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

export function prefixFolders(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1)).reverse();
}

export async function placeInModule(tree: FileTree, path: string): Promise<Placement | undefined> {
  const folders = tree.foldersAbove(path);
  const files = await Promise.all(folders.map((folder) => tree.read(`${folder}go.mod`)));
  const nearest = files.findIndex(Boolean);
  const [top, goMod] = [folders[nearest], files[nearest]];
  if (top === undefined || !goMod) return undefined;
  const module = parseGoMod(goMod.toString());
  return { module, top, importPath: importPathOf(module, folderOf(path).slice(top.length, -1)) };
}
