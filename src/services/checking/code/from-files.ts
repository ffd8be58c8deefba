import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { storedWithLf } from '../../../git/changed-files.ts';
import { isCompilerTest } from '../../../go/paths.ts';
import { GcrError } from '../../../model/errors.ts';
import { LIMITS } from '../../../model/limits.ts';
import { toLf } from '../../../model/line-ends.ts';
import { isProject, type Workspace } from '../../project/project.ts';
import type { Batch } from './batch.ts';
import { type FoundFile, findGoFiles, pathBelow } from './find-files.ts';
import { type FileTree, placeInModule, prefixFolders, type Source } from './source.ts';

const BYTES_PER_BATCH = 1_500_000;

function readAtMost(path: string, bytes: number): Buffer {
  const content = Buffer.allocUnsafe(bytes);
  const descriptor = openSync(path, 'r');
  try {
    return content.subarray(0, readSync(descriptor, content));
  } finally {
    closeSync(descriptor);
  }
}

/** Files beside the ones being checked only add context, so one that cannot be read counts as absent. */
function diskTree(): FileTree {
  const known = new Map<string, Buffer | undefined>();
  const readNow = (path: string): Buffer | undefined => {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats?.isFile() && stats.size <= LIMITS.sourceBytes ? readAtMost(path, stats.size) : undefined;
    } catch {
      return undefined;
    }
  };
  return {
    foldersAbove: prefixFolders,
    async read(path) {
      if (!known.has(path)) known.set(path, readNow(path));
      return known.get(path);
    },
    async list(folder) {
      try {
        return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));
      } catch {
        return [];
      }
    },
  };
}

function contentOf({ absolute, shown, size }: FoundFile): Buffer {
  try {
    return readAtMost(absolute, Math.min(size, LIMITS.sourceBytes));
  } catch (error) {
    throw new GcrError(`cannot read ${shown}`, { why: (error as Error).message });
  }
}

async function readBatch(workspace: Workspace, files: FoundFile[], wantsHeaders: boolean): Promise<Batch> {
  const tree = diskTree();
  const loaded = files.map((file) => ({
    ...file,
    content: contentOf(file),
    tracked: (isProject(workspace) && pathBelow(workspace.root, file.absolute)) || '',
  }));
  const withCrlf = loaded.filter(({ tracked, content }) => tracked && content.includes('\r\n'));
  const converting = await storedWithLf(
    workspace.git,
    workspace.config,
    withCrlf.map(({ tracked }) => tracked),
  );
  const sources: Source[] = [];
  for (const { shown, absolute, size, content, tracked } of loaded) {
    const path = absolute.replaceAll(sep, '/');
    const placement = await placeInModule(tree, path);
    if (isCompilerTest(tracked) && !placement) continue;
    const converted = converting.has(tracked);
    sources.push({
      shown,
      path,
      tree,
      size,
      converted,
      placement,
      content: converted ? toLf(content) : content,
      commit: undefined,
      before: undefined,
      wasDeclared: undefined,
      wantsGofmt: !isCompilerTest(tracked),
      isTouched: () => true,
    });
  }
  const year = new Date().getFullYear();
  return { commits: [], sources, newFiles: wantsHeaders ? sources.map((source) => ({ ...source, year })) : [] };
}

export function batchesOfFiles(workspace: Workspace, paths: string[], wantsHeaders: boolean): (() => Promise<Batch>)[] {
  const groups: FoundFile[][] = [];
  let room = 0;
  for (const file of findGoFiles(workspace.context.cwd, paths)) {
    if (room <= 0) {
      groups.push([]);
      room = BYTES_PER_BATCH;
    }
    groups.at(-1)?.push(file);
    room -= file.size;
  }
  return groups.map((group) => () => readBatch(workspace, group, wantsHeaders));
}
