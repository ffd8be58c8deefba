import { join, parse } from 'node:path';
import { LIMITS } from '../model/limits.ts';
import { readText } from '../system/files.ts';
import { runProcess } from '../system/process.ts';
import type { Runtime } from '../system/runtime.ts';

export interface GoVersion {
  compiler: 'gc' | 'gccgo';
  /** Such as "1.24.1". */
  version: string;
}

const TIMEOUT_MS = 10_000;

/** Reads "go version go1.24.1 linux/amd64", and what gccgo and a development build print. */
export function parseGoVersion(output: string): GoVersion | undefined {
  const version = /\bgo(1(?:\.\d{1,4}){1,2})/.exec(output)?.[1];
  return version ? { compiler: output.includes('gccgo') ? 'gccgo' : 'gc', version } : undefined;
}

export async function readGoVersion(runtime: Runtime, program: string): Promise<GoVersion | undefined> {
  // With no home, go records no telemetry. With no module and GOTOOLCHAIN=local, it downloads nothing.
  const homeless = Object.keys(runtime.env).filter((name) => /^(?:HOME|XDG_CONFIG_HOME|APPDATA|GOROOT)$/i.test(name));
  const env = { ...Object.fromEntries(homeless.map((name) => [name, undefined])), GOTOOLCHAIN: 'local' };
  const options = { cwd: parse(runtime.cwd).root, timeoutMs: TIMEOUT_MS };
  const ask = async (more: typeof runtime.env): Promise<GoVersion | undefined> =>
    parseGoVersion((await runProcess(runtime, program, ['version'], { ...options, env: more })).stdout.toString());
  // A version manager's shim needs the home to find the real go.
  return (await ask(env)) ?? ask({ GOTOOLCHAIN: 'local' });
}

function goEnvFile({ env, home, platform }: Runtime): string {
  const folders: Record<string, string | undefined> = {
    win32: env.APPDATA ?? env.AppData,
    darwin: join(home, 'Library', 'Application Support'),
  };
  return env.GOENV || join(folders[platform] ?? (env.XDG_CONFIG_HOME || join(home, '.config')), 'go', 'env');
}

/** A variable as the user set it, in the environment or with `go env -w`. */
export function goSetting(runtime: Runtime, name: string): string | undefined {
  const lines = readText(goEnvFile(runtime), LIMITS.settingsBytes, { lenient: true })?.split('\n') ?? [];
  return (
    runtime.env[name] || lines.findLast((line) => line.startsWith(`${name}=`))?.slice(name.length + 1) || undefined
  );
}

export function isOlder(version: string, wanted: string): boolean {
  const numbers = (text: string): number[] => text.split('.').map((part) => Number.parseInt(part, 10));
  const has = numbers(version);
  const gaps = numbers(wanted).map((part, at) => (has[at] ?? 0) - part);
  return (gaps.find((gap) => gap !== 0) ?? 0) < 0;
}
