import type { Readable } from 'node:stream';
import { GcrError, interruption } from '../model/errors.ts';
import { type ProcessResult, ProcessTimeout } from '../system/process.ts';
import type { Environment, Runtime } from '../system/runtime.ts';

export interface SimpleGitRun {
  /** Added to the user's environment. */
  env?: Environment;
  /** Gives up after this long without output. */
  timeoutMs?: number;
  onProgress?(fraction: number): void;
}

/** The settings that gcr writes or passes with -c. */
const OWN_SETTINGS = ['user.*', 'alias.*', 'credential.*', 'remote.*', 'gitreview.*', 'pack.window'];

/** Runs git through simple-git, with the outcome that runProcess would give. */
export async function runSimpleGit(
  runtime: Runtime,
  cwd: string,
  args: string[],
  { env: added, timeoutMs, onProgress }: SimpleGitRun,
): Promise<ProcessResult> {
  const { simpleGit, GitPluginError } = await import('simple-git');
  if (runtime.signal.aborted) throw interruption();
  const env = { ...runtime.env, ...added };
  let result: ProcessResult | undefined;
  const git = simpleGit({
    baseDir: cwd,
    abort: runtime.signal,
    timeout: timeoutMs ? { block: timeoutMs } : undefined,
    progress: onProgress && (({ progress }) => onProgress(progress / 100)),
    // Waiting on 'exit' leaves a timer that delays gcr's own, so only a git that may be timed out gets one.
    completion: { onClose: true, onExit: timeoutMs ? 5 : false },
    // The environment is the user's own, and git must see all of it, as it does in their shell.
    allowEnvironment: Object.keys(env),
    allowConfig: env.GIT_CONFIG_COUNT ? ['*'] : OWN_SETTINGS,
    unsafe: { allowUnsafeConfigEnvCount: true, allowAbbreviatedOptions: true },
    errors(error, { exitCode, stdOut, stdErr }) {
      result = { status: exitCode ?? 128, stdout: Buffer.concat(stdOut), stderr: Buffer.concat(stdErr).toString() };
      return error instanceof GitPluginError ? error : undefined;
    },
  });
  // Grandchildren such as ssh hold the pipes open after git has been stopped.
  const pipes: Readable[] = [];
  const closePipes = (): void => {
    for (const pipe of pipes) pipe.destroy();
  };
  git.env(env).outputHandler((_program, stdout, stderr) => pipes.push(stdout as Readable, stderr as Readable));
  runtime.signal.addEventListener('abort', closePipes);
  try {
    await git.raw(args);
    return result as ProcessResult;
  } catch (error) {
    if (runtime.signal.aborted) throw interruption();
    const isTimeout = error instanceof GitPluginError && error.plugin === 'timeout';
    if (isTimeout) throw new ProcessTimeout(`git gave no answer in ${(timeoutMs ?? 0) / 1000} s`);
    throw new GcrError('cannot run git', { why: (error as Error).message });
  } finally {
    runtime.signal.removeEventListener('abort', closePipes);
    closePipes();
  }
}
