import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { runProcess } from '../system/process.ts';
import type { Runtime } from '../system/runtime.ts';

export type GoTool = 'go' | 'gofmt' | 'benchstat';

export const INSTALL_GO = 'Install Go from https://go.dev/dl and put its bin folder on your PATH.';

function isProgram(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Whether `program` may have come with a checkout. Any doubt counts as yes. */
async function isTracked(runtime: Runtime, root: string, program: string): Promise<boolean> {
  const inside = relative(root, dirname(program));
  if (inside.split(sep)[0] === '..' || isAbsolute(inside)) return false;
  const parts = relative(root, program).split(sep);
  // A folder on the way may be a tracked link or a submodule, and the file system may ignore case.
  const steps = parts.map((_, at) =>
    parts
      .slice(0, at + 1)
      .join('/')
      .toLowerCase(),
  );
  const listing = await runProcess(runtime, 'git', ['ls-files', '-z', '--', `:(icase,literal)${parts[0]}`], {
    cwd: root,
    env: { GIT_LITERAL_PATHSPECS: undefined, GIT_INDEX_FILE: undefined },
  });
  const tracked = listing.stdout.toString().toLowerCase().split('\0');
  return listing.status !== 0 || tracked.some((path) => steps.includes(path));
}

function* candidates({ env, platform }: Runtime, root: string | undefined, tool: GoTool): Generator<string> {
  const suffix = platform === 'win32' ? '.exe' : '';
  if (root) yield join(root, 'bin', tool + suffix);
  // A relative entry would name a file in whichever repository the user stands in.
  const folders = (env.PATH ?? env.Path ?? '').split(delimiter).filter(isAbsolute);
  for (const folder of folders) yield join(folder, tool + suffix);
  if (env.GOROOT && isAbsolute(env.GOROOT)) yield join(env.GOROOT, 'bin', tool + suffix);
  // Some installations link only `go` into the PATH.
  const go = folders.map((folder) => join(folder, `go${suffix}`)).find(isProgram);
  if (go) yield join(dirname(realpathSync(go)), tool + suffix);
}

/** The tool's full path: from the toolchain built in the repository at `root`, else from the installed one. */
export async function findGoTool(
  runtime: Runtime,
  root: string | undefined,
  tool: GoTool,
): Promise<string | undefined> {
  for (const program of candidates(runtime, root, tool)) {
    if (isProgram(program) && !(root && (await isTracked(runtime, root, program)))) return program;
  }
  return undefined;
}
