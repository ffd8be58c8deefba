import { join } from 'node:path';
import { GcrError } from '../../model/errors.ts';
import { findInstalledTool, installCommand } from '../../services/project/go-tools.ts';
import type { Project } from '../../services/project/project.ts';
import { installTool } from '../../services/project/tool-install.ts';
import { writeAtomically } from '../../system/files.ts';
import { runProcess } from '../../system/process.ts';
import { type Checkouts, SIDES, type Side } from './checkouts.ts';

/** The runs take minutes, so this comes before them. */
export async function offerBenchstat({ context, root }: Project, go: string): Promise<void> {
  const { dialog } = context;
  if (await findInstalledTool(context, root, 'benchstat')) return;
  const missing = 'benchstat is missing, and there is no table without it.';
  if (dialog.canAsk && (await dialog.confirm(`${missing} Install it?`, true)))
    await installTool(context, go, 'benchstat');
  else dialog.warn(`${missing} Install it before the runs end:\n  ${installCommand('benchstat')}`);
}

/** Returns the paths: parent.txt and change.txt. */
export function saveSamples(folder: string, output: Record<Side, string>): string[] {
  return SIDES.map((side) => {
    const path = join(folder, `${side}.txt`);
    writeAtomically(path, output[side]);
    return path;
  });
}

export async function compare(
  { context, scratch }: Checkouts,
  benchstat: string,
  output: Record<Side, string>,
): Promise<string> {
  saveSamples(scratch, output);
  const columns = SIDES.map((side) => `${side}=${side}.txt`);
  const { status, stdout, stderr } = await runProcess(context, benchstat, columns, { cwd: scratch });
  if (status !== 0) throw new GcrError('benchstat failed', { why: stderr.trim() || undefined });
  if (stderr.trim()) context.dialog.warn(`benchstat: ${stderr.trim()}`);
  return stdout.toString().replaceAll('\r', '').trimEnd();
}
