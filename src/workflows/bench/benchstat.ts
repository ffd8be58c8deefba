import { delimiter, join } from 'node:path';
import { GcrError } from '../../model/errors.ts';
import { findGoTool } from '../../services/project/go-tools.ts';
import type { Project } from '../../services/project/project.ts';
import { writeAtomically } from '../../system/files.ts';
import { runProcess } from '../../system/process.ts';
import { type Checkouts, SIDES, type Side } from './checkouts.ts';

export const INSTALL_BENCHSTAT = 'go install golang.org/x/perf/cmd/benchstat@latest';

/** Also looks where `go install` puts programs, which many people do not have on their PATH. */
export async function findBenchstat({ context, root }: Project, go: string): Promise<string | undefined> {
  const onPath = await findGoTool(context, root, 'benchstat');
  if (onPath) return onPath;
  const { stdout } = await runProcess(context, go, ['env', 'GOBIN', 'GOPATH']);
  const [bin = '', paths = ''] = stdout.toString().split(/\r?\n/);
  const PATH = [bin, ...paths.split(delimiter).map((path) => join(path, 'bin'))].join(delimiter);
  return findGoTool({ ...context, env: { PATH } }, root, 'benchstat');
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
