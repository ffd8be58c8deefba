import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where fetched jars and Go tools stay between runs. */
export function downloadFolder(name) {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'gcr-development', name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Runs a development tool. Maven is a batch file on Windows, which needs a shell. */
export function runTool(program, args, env = {}) {
  const shell = process.platform === 'win32' && program === 'mvn';
  const result = spawnSync(program, args, { encoding: 'utf8', shell, env: { ...process.env, ...env } });
  return { ok: result.status === 0, output: `${result.stdout ?? ''}${result.stderr ?? ''}` };
}
