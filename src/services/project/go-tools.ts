import { delimiter, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { Git } from '../../git/git.ts';
import { readTrackedPaths } from '../../git/index-entries.ts';
import { goSetting } from '../../go/installation.ts';
import { type GoTool, goToolPaths, PINNED_TOOLS, type PinnedTool } from '../../go/toolchain.ts';
import type { Runtime } from '../../system/runtime.ts';

/** Whether `program` may have come with a checkout. Any doubt counts as yes. */
async function isTracked(runtime: Runtime, root: string, program: string): Promise<boolean> {
  const inside = relative(root, dirname(program));
  if (inside.split(sep)[0] === '..' || isAbsolute(inside)) return false;
  // A folder on the way may be a tracked link or a submodule, and the file system may ignore case.
  const parts = relative(root, program).toLowerCase().split(sep);
  const steps = parts.map((_, at) => parts.slice(0, at + 1).join('/'));
  const tracked = await readTrackedPaths(new Git(runtime, root), relative(root, program).split(sep)[0] ?? '');
  return tracked?.some((path) => steps.includes(path.toLowerCase())) ?? true;
}

/** The tool's full path. A program that came with the repository at `root` is never chosen. */
export async function findGoTool(
  runtime: Runtime,
  root: string | undefined,
  tool: GoTool,
): Promise<string | undefined> {
  for (const program of goToolPaths(runtime, root, tool)) {
    if (!(root && (await isTracked(runtime, root, program)))) return program;
  }
  return undefined;
}

/** Also looks where `go install` puts programs, which many people do not have on their PATH. */
export async function findInstalledTool(
  runtime: Runtime,
  root: string | undefined,
  tool: PinnedTool,
): Promise<string | undefined> {
  const gopath = (goSetting(runtime, 'GOPATH') ?? join(runtime.home, 'go')).split(delimiter);
  const PATH = [goSetting(runtime, 'GOBIN') ?? '', ...gopath.map((folder) => join(folder, 'bin'))].join(delimiter);
  return (
    (await findGoTool(runtime, root, tool)) ?? findGoTool({ ...runtime, env: { ...runtime.env, PATH } }, root, tool)
  );
}

export async function findMissingTools(runtime: Runtime, root: string): Promise<PinnedTool[]> {
  const tools = Object.keys(PINNED_TOOLS) as PinnedTool[];
  const found = await Promise.all(tools.map((tool) => findInstalledTool(runtime, root, tool)));
  return tools.filter((_, at) => !found[at]);
}

export function installCommand(tool: PinnedTool): string {
  return `go install ${PINNED_TOOLS[tool]}`;
}
