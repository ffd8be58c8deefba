import { type Dirent, existsSync, readdirSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isCompilerTest, isVendorOrTestdata } from '../../../go/paths.ts';
import { errorCode, GcrError } from '../../../model/errors.ts';
import { expandWildcards } from '../../../system/wildcards.ts';

export interface FoundFile {
  /** As typed, or joined to the folder that was typed. */
  shown: string;
  absolute: string;
  size: number;
}

/** `path` relative to `folder` with forward slashes, if it lies there. */
export function pathBelow(folder: string, path: string): string | undefined {
  const below = relative(folder, path);
  return below.split(sep)[0] === '..' || isAbsolute(below) ? undefined : below.replaceAll(sep, '/');
}

function attempt<T>(shown: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const absent = errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
    if (!absent) throw new GcrError(`cannot read ${shown}`, { why: (error as Error).message });
    throw new GcrError(`${shown} does not exist`, {
      next: "Give --files a Go file or a folder: 'gcr check --files .'",
    });
  }
}

/** Links are not followed. `goRoot` is the top of the Go repository, when the walk has come through it. */
function walk(shown: string, absolute: string, found: FoundFile[], goRoot?: string): void {
  const entries: Dirent[] = attempt(shown, () => readdirSync(absolute, { withFileTypes: true }));
  const hasTests = entries.some(({ name }) => name === 'test');
  const top = hasTests && existsSync(join(absolute, 'src', 'make.bash')) ? absolute : goRoot;
  for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
    const child = { shown: join(shown, entry.name), absolute: join(absolute, entry.name) };
    if (entry.isDirectory() && !isVendorOrTestdata(entry.name)) walk(child.shown, child.absolute, found, top);
    const isWanted = entry.isFile() && entry.name.endsWith('.go');
    if (!isWanted || (top && isCompilerTest(pathBelow(top, child.absolute) ?? ''))) continue;
    found.push({ ...child, size: attempt(child.shown, () => statSync(child.absolute)).size });
  }
}

/** The Go files that `paths` name, each once. */
export function findGoFiles(cwd: string, paths: string[]): FoundFile[] {
  const found: FoundFile[] = [];
  for (const typed of paths.flatMap((path) => expandWildcards(cwd, path))) {
    // Go's own way to name a tree.
    const shown = typed.replace(/(^|[\\/])\.\.\.$/, '$1') || (typed && '.');
    const absolute = resolve(cwd, shown);
    const stats: Stats = attempt(typed || "''", () => statSync(shown && absolute));
    if (pathBelow(cwd, absolute)?.split('/').some(isVendorOrTestdata)) continue;
    if (stats.isDirectory()) walk(shown, absolute, found);
    else if (stats.isFile() && shown.endsWith('.go')) found.push({ shown, absolute, size: stats.size });
  }
  return [...new Map(found.map((file) => [file.absolute, file])).values()];
}
