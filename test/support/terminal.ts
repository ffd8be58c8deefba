// Runs gcr on a real pseudo-terminal of 80 columns, which python3 provides.
import { spawn, spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished } from 'vitest';
import { GCR } from './world.ts';

const RELAY = `
import fcntl, os, pty, select, struct, sys, termios
pid, terminal = pty.fork()
if pid == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 50, 80, 0, 0))
    os.execv(sys.argv[1], sys.argv[1:])
while True:
    if terminal in select.select([terminal, 0], [], [])[0]:
        try:
            output = os.read(terminal, 4096)
        except OSError:
            break
        if not output:
            break
        os.write(1, output)
    else:
        keys = os.read(0, 4096)
        if not keys:
            sys.exit(1)
        os.write(terminal, keys)
status = os.waitpid(pid, 0)[1]
wanted = termios.ECHO | termios.ICANON
if termios.tcgetattr(terminal)[3] & wanted != wanted:
    sys.stderr.write("the terminal was left raw")
sys.exit(os.WEXITSTATUS(status) if os.WIFEXITED(status) else 128 + os.WTERMSIG(status))
`;

// The path itself, since a version manager's shim may need the real HOME.
const PYTHON = spawnSync('python3', ['-c', 'import pty, sys, termios; print(sys.executable)'], {
  encoding: 'utf8',
}).stdout?.trim();

export const hasTerminal = Boolean(PYTHON);

export const KEY = { enter: '\r', down: '\x1b[B', interrupt: '\x03' };

/** Runs gcr, and for each [text, keys] waits for the text and then types the keys. */
export function onTerminal(folder, args, ...steps) {
  const env = { ...folder.world.env, TERM: 'xterm' };
  const child = spawn(PYTHON, ['-c', RELAY, process.execPath, GCR, ...args], { cwd: folder.path, env });
  onTestFinished(() => void child.kill());
  let [raw, screen, trouble, read] = ['', '', '', 0];
  child.stdin.on('error', () => {});
  child.stderr.on('data', (text) => (trouble += text));
  child.stdout.setEncoding('utf8').on('data', (text) => {
    raw += text;
    screen = stripVTControlCharacters(raw).replaceAll('\r', '');
    while (steps.length > 0 && screen.includes(steps[0][0], read)) {
      const [awaited, keys] = steps.shift();
      read = screen.indexOf(awaited, read) + awaited.length;
      child.stdin.write(keys);
    }
  });
  return new Promise<{ status; screen: string }>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => {
      if (steps.length > 0) trouble += `gcr never showed "${steps[0][0]}"`;
      if (trouble) reject(new Error(`${trouble}:\n${screen}`));
      else resolve({ status, screen });
    });
  });
}
