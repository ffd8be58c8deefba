import { copyFileSync, existsSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { exportCommit } from '../../git/export.ts';
import { ignoredFiles } from '../../git/status.ts';
import { INSTALL_GO } from '../../go/toolchain.ts';
import { GcrError } from '../../model/errors.ts';
import type { Context } from '../../services/project/context.ts';
import { findGoTool } from '../../services/project/go-tools.ts';
import type { Project } from '../../services/project/project.ts';
import { readBytes } from '../../system/files.ts';
import type { Environment } from '../../system/runtime.ts';
import type { BenchPlan } from './plan.ts';

export const SIDES = ['parent', 'change'] as const;
export type Side = (typeof SIDES)[number];

/** One commit's files, and the environment in which Go works on them. */
export interface Tree {
  path: string;
  env: Environment;
}

/** Both commits, laid out in a scratch folder. The repository does not know of them. */
export interface Checkouts {
  context: Context;
  go: string;
  scratch: string;
  /** Keeps temporary files in the scratch folder, so that an interrupted program leaves none. */
  env: Environment;
  trees: Record<Side, Tree>;
}

export function isGoRepository({ root }: Project): boolean {
  return /^module std\r?$/m.test(readBytes(join(root, 'src', 'go.mod'))?.toString() ?? '');
}

export async function requireGo(project: Project): Promise<string> {
  const go = await findGoTool(project.context, project.root, 'go');
  if (isGoRepository(project) && !(go && dirname(dirname(realpathSync(go))) === realpathSync(project.root))) {
    throw new GcrError('the Go toolchain in this repository is not built', {
      why: 'The standard library compiles only with the toolchain of its own tree.',
      next: "Run './make.bash' in the src folder, then 'gcr bench' again.",
    });
  }
  if (go) return go;
  throw new GcrError('go was not found', { next: INSTALL_GO });
}

/** Makes a copy of the Go repository a GOROOT, by lending it the tools and the sources that make.bash produced. */
async function lendToolchain({ git, root }: Project, tree: string): Promise<void> {
  for (const folder of ['bin', 'pkg']) {
    if (!existsSync(join(tree, folder))) symlinkSync(join(root, folder), join(tree, folder), 'junction');
  }
  for (const path of (await ignoredFiles(git, ['src'])).filter((name) => /\/z\w+\.go$/.test(name))) {
    const target = join(tree, path);
    if (existsSync(dirname(target)) && !existsSync(target)) copyFileSync(join(root, path), target);
  }
}

export async function layOut(project: Project, plan: BenchPlan, go: string, scratch: string): Promise<Checkouts> {
  const { context, git } = project;
  const temporary = join(scratch, 'tmp');
  mkdirSync(temporary);
  const env: Environment = Object.fromEntries(
    ['GOTMPDIR', 'PPROF_TMPDIR', 'TMPDIR', 'TMP'].map((name) => [name, temporary]),
  );
  // A workspace file that the user names points into the work tree.
  if (context.env.GOWORK !== 'off') env.GOWORK = undefined;
  const treeOf = async (side: Side, commit: string): Promise<Tree> => {
    const path = await exportCommit(git, commit, join(scratch, side));
    if (!isGoRepository(project)) return { path, env };
    await lendToolchain(project, path);
    return { path, env: { ...env, GOROOT: path } };
  };
  const trees = { parent: await treeOf('parent', plan.parent), change: await treeOf('change', plan.commit.hash) };
  return { context, go, scratch, env, trees };
}

/** A program's output with the scratch folder taken out of its paths. */
export function withRepositoryPaths({ trees }: Checkouts, output: string): string {
  const prefixes = SIDES.flatMap((side) => [`${trees[side].path}\\`, `${trees[side].path.replaceAll('\\', '/')}/`]);
  return prefixes.reduce((text, prefix) => text.replaceAll(prefix, ''), output);
}
