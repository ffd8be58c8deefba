import { setMaxListeners } from 'node:events';
import { runCli } from './cli/run.ts';
import { errorCode } from './model/errors.ts';
import type { Host } from './ui/host.ts';

// Windows would otherwise run a git.exe or gofmt.exe that lies in the repository.
if (process.platform === 'win32') process.env.NoDefaultCurrentDirectoryInExePath = '1';

const interrupt = new AbortController();
setMaxListeners(0, interrupt.signal);
for (const name of ['SIGINT', 'SIGTERM'] as const) {
  // The first signal lets the command clean up; a second one is not kept waiting.
  process.on(name, () => (interrupt.signal.aborted ? process.exit(130) : interrupt.abort()));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

const host: Host = {
  args: process.argv.slice(2),
  cwd: () => process.cwd(),
  env: { ...process.env },
  platform: process.platform,
  pid: process.pid,
  parentPid: process.ppid,
  isRunning,
  self: { node: process.execPath, script: process.argv[1] ?? '' },
  assetDir: __dirname,
  signal: interrupt.signal,
  stdin: () => process.stdin,
  stdout: () => process.stdout,
  stderr: () => process.stderr,
};

runCli(host).then((status) => {
  process.exitCode = status;
});
