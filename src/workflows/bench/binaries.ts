import { existsSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { FileChange } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { listFolder, readBytes } from '../../system/files.ts';
import { runProcess } from '../../system/process.ts';
import type { Environment } from '../../system/runtime.ts';
import { type Checkouts, type Side, withRepositoryPaths } from './checkouts.ts';
import type { BenchPlan } from './plan.ts';

/** One package's test binary on one side. */
export interface Binary {
  side: Side;
  folder: string;
  path: string;
  cwd: string;
  env: Environment;
}

/** Returns the compiler's complaints, or undefined when there are none. */
async function compile(checkouts: Checkouts, binary: Binary, flags: string[] = []): Promise<string | undefined> {
  const { context, go, trees } = checkouts;
  const { path, env } = trees[binary.side];
  const cwd = join(path, binary.folder);
  const args = ['test', '-c', '-vet=off', ...flags, `-o=${binary.path}`, '.'];
  const { status, stderr, stdout } = await runProcess(context, go, args, { cwd, env: { ...env, PWD: cwd } });
  return status === 0 ? undefined : withRepositoryPaths(checkouts, `${stderr}${stdout}`).trim();
}

/** The flag that makes Go see the change's version of these files in the parent's tree. */
function overlayFlag({ scratch, trees }: Checkouts, files: FileChange[]): string {
  const entries = files.map(({ path, status }) => [
    join(trees.parent.path, path),
    status === 'deleted' ? '' : join(trees.change.path, path),
  ]);
  const overlay = join(scratch, 'overlay.json');
  writeFileSync(overlay, JSON.stringify({ Replace: Object.fromEntries(entries) }));
  return `-overlay=${overlay}`;
}

/** Builds the parent with as many of the change's test files as compile there. */
async function buildParent(checkouts: Checkouts, { commit }: BenchPlan, binary: Binary): Promise<Binary> {
  const { context, trees } = checkouts;
  const { folder } = binary;
  const tests = commit.files.filter(({ path }) => posix.dirname(path) === folder && path.endsWith('_test.go'));
  const data = commit.files.filter(({ path }) => path.startsWith(posix.join(folder, 'testdata/')));
  let borrowed = tests;
  for (;;) {
    const isPlain = borrowed.length === 0;
    const complaints = await compile(
      checkouts,
      binary,
      isPlain ? [] : [overlayFlag(checkouts, [...borrowed, ...data])],
    );
    if (complaints === undefined) break;
    if (isPlain) throw buildFailure(binary, complaints);
    const blamed = new Set(complaints.split('\n').map((line) => line.split(/:\d/)[0]?.split(/[\\/]/).at(-1)));
    const rest = borrowed.filter(({ path }) => !blamed.has(posix.basename(path)));
    borrowed = rest.length < borrowed.length ? rest : [];
  }
  const holdsBenchmarks = ({ path }: FileChange): boolean =>
    /^func +Benchmark/m.test(readBytes(join(trees.change.path, path))?.toString() ?? '');
  const stale = tests.filter((file) => !borrowed.includes(file) && holdsBenchmarks(file)).map(({ path }) => path);
  // The same benchmarks read the same testdata.
  if (stale.length === 0) return { ...binary, cwd: join(trees.change.path, folder) };
  context.dialog.warn(
    `the change's ${stale.join(' and ')} cannot be compiled with the parent, which therefore runs its own version, if it has one.`,
  );
  return binary;
}

function buildFailure({ side, folder }: Binary, complaints: string): GcrError {
  const next =
    side === 'change'
      ? "Mend it, run 'gcr change', then 'gcr bench' again."
      : "Choose other packages with 'gcr bench --pkg FOLDER'.";
  return new GcrError(`the tests in ${folder} do not build at the ${side}`, {
    why: listed(complaints.split('\n')),
    next,
  });
}

/** A package's binaries, the parent's first. There are none when build constraints leave it no tests here. */
export async function buildPackage(checkouts: Checkouts, plan: BenchPlan, folder: string): Promise<Binary[]> {
  const { context, scratch, trees } = checkouts;
  const binaryOf = (side: Side): Binary => {
    const name = `${plan.folders.indexOf(folder)}.test${context.platform === 'win32' ? '.exe' : ''}`;
    return { side, folder, path: join(scratch, side, name), cwd: join(trees[side].path, folder), env: trees[side].env };
  };
  const [parent, change] = [binaryOf('parent'), binaryOf('change')];
  const complaints = await compile(checkouts, change);
  if (complaints !== undefined && !complaints.includes('build constraints exclude all Go files'))
    throw buildFailure(change, complaints);
  if (!existsSync(change.path)) {
    context.dialog.warn(`${folder} is left out, because it has no tests for this platform.`);
    return [];
  }
  if (!listFolder(parent.cwd).some((name) => name.endsWith('.go'))) {
    context.dialog.warn(`${folder} is new, so there is nothing to compare it with.`);
    return [change];
  }
  const built = await buildParent(checkouts, plan, parent);
  return existsSync(built.path) ? [built, change] : [change];
}
