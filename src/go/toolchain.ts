import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import type { Runtime } from '../system/runtime.ts';

/** The tools that do not come with Go, at the versions that gcr is tested with. */
export const PINNED_TOOLS = {
  staticcheck: 'honnef.co/go/tools/cmd/staticcheck@v0.8.2',
  benchstat: 'golang.org/x/perf/cmd/benchstat@v0.0.0-20260908200009-22c9c6c9d4da',
} as const;

export type PinnedTool = keyof typeof PINNED_TOOLS;

export const TOOL_USES: Record<PinnedTool, string> = {
  staticcheck: "adds its checks to 'gcr check'",
  benchstat: "makes the table of 'gcr bench'",
};

export type GoTool = 'go' | 'gofmt' | PinnedTool;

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

/** Where the tool is: first in the toolchain built in the repository at `root`, then in the installed one. */
export function* goToolPaths(runtime: Runtime, root: string | undefined, tool: GoTool): Generator<string> {
  for (const program of candidates(runtime, root, tool)) if (isProgram(program)) yield program;
}
