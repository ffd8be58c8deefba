import { parse } from 'node:path';
import { PINNED_TOOLS, type PinnedTool } from '../../go/toolchain.ts';
import { runProcess } from '../../system/process.ts';
import type { Context } from './context.ts';
import { installCommand } from './go-tools.ts';

/** Runs `go install` with the user's own Go settings. gcr works without the tool, so a failure is only a warning. */
export async function installTool(context: Context, go: string, tool: PinnedTool): Promise<void> {
  const { dialog } = context;
  if (context.dryRun) return context.trace(installCommand(tool));
  const progress = dialog.progress(`Installing ${tool}`);
  // Away from the repository, whose go.mod could choose another toolchain.
  const options = { cwd: parse(context.cwd).root, unattended: true };
  const installing = runProcess(context, go, ['install', PINNED_TOOLS[tool]], options);
  const { status, stderr } = await installing.finally(() => progress.done());
  if (status === 0) return dialog.say(`Installed ${tool}.`);
  const reason = stderr.trim().split('\n').at(-1)?.trim();
  dialog.warn(`${tool} was not installed: ${reason}\nTo try again, run '${installCommand(tool)}'.`);
}
