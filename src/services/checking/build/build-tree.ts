import { lstatSync, mkdirSync, realpathSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ExportedTree } from '../../../git/export.ts';
import type { GoCommand } from '../../../go/command.ts';
import { usedFolders } from '../../../go/module.ts';
import { acquireLock } from '../../../journal/lock.ts';
import { errorCode, ignoreFailure } from '../../../model/errors.ts';
import { cacheFolder, digest } from '../../../system/cache.ts';
import { listFolder, readBytes } from '../../../system/files.ts';
import { withScratchFolder } from '../../../system/scratch.ts';
import type { Project } from '../../project/project.ts';
import { isGoItself } from '../../server/mirror.ts';

const UNUSED_MS = 30 * 24 * 3600_000;
const TOOLCHAIN_PARTS = ['go.env', 'pkg', 'bin'];

export function isLink(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
}

/** A copy of the repository in which the go command sees one commit, whatever state the work tree is in. */
export class BuildTree extends ExportedTree {
  private current: string | undefined;

  constructor(
    project: Project,
    home: string,
    private readonly installed: GoCommand,
  ) {
    super(project, home);
  }

  /** The nearest go.work, if it uses the module in `folder`. One above the copy is none of its business. */
  workspaceOf(folder: string): string | undefined {
    for (let above = folder; above.startsWith(this.folder); above = dirname(above)) {
      const file = join(above, 'go.work');
      const text = readBytes(file)?.toString();
      if (text !== undefined)
        return usedFolders(text).some((used) => resolve(above, used) === folder) ? file : undefined;
    }
    return undefined;
  }

  /** The go command for the commit that is checked out. */
  get go(): GoCommand {
    const root = isGoItself(this.folder) ? { GOROOT: this.folder } : {};
    return this.installed.with(({ folder }) => {
      const work = this.workspaceOf(folder);
      // go would write through the link.
      if (work && isLink(`${work}.sum`)) rmSync(`${work}.sum`);
      return { ...root, GOWORK: work ?? 'off' };
    });
  }

  /** Whether `checkOut` replaced or removed this path. */
  isSetAside(path: string): boolean {
    return isGoItself(this.folder) && TOOLCHAIN_PARTS.includes(path.split('/', 1)[0] ?? '');
  }

  /** Call it before a command that writes files. */
  willChange(): void {
    this.current = undefined;
  }

  override async checkOut(commit: string): Promise<void> {
    if (this.current === commit) return;
    this.willChange();
    await super.checkOut(commit);
    const tools = join(this.folder, 'pkg');
    // The standard library builds only as a GOROOT, which chooses the programs to run: so the commit has no say in that.
    if (isGoItself(this.folder)) {
      for (const name of TOOLCHAIN_PARTS) rmSync(join(this.folder, name), { recursive: true, force: true });
      symlinkSync(join(dirname(dirname(realpathSync(this.installed.program))), 'pkg'), tools, 'junction');
    }
    this.current = commit;
  }
}

function removeUnused(trees: string): void {
  for (const home of listFolder(trees).map((name) => join(trees, name))) {
    const usedAt = statSync(home, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - usedAt > UNUSED_MS) rmSync(home, { recursive: true, force: true });
  }
}

/** The lasting home of this clone's copy. Undefined when another gcr has it, or the cache cannot be written. */
async function claimHome({ context, commonDir }: Project): Promise<{ home: string; release(): void } | undefined> {
  const trees = join(cacheFolder(context), 'trees-1');
  const home = join(trees, digest(commonDir));
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
    utimesSync(home, new Date(), new Date());
    removeUnused(trees);
    const release = await acquireLock(context, join(home, 'lock'));
    // A git that was killed here left this behind.
    rmSync(join(home, 'index.lock'), { force: true });
    return { home, release };
  } catch (error) {
    return errorCode(error) ? undefined : ignoreFailure(error);
  }
}

/** Go's build cache knows a package by its folder, so the copy stays in one place from run to run. */
export async function withBuildTree<T>(
  project: Project,
  go: GoCommand,
  use: (tree: BuildTree) => Promise<T>,
): Promise<T> {
  const useIn = (home: string): Promise<T> => use(new BuildTree(project, realpathSync(home), go));
  const claim = await claimHome(project);
  return claim ? useIn(claim.home).finally(claim.release) : withScratchFolder(useIn);
}
