// A real pseudo-terminal of 80 columns, which python3 provides.
import { spawn, spawnSync } from 'node:child_process';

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

/** The child's standard input is the keyboard, and its standard output the screen. */
export function spawnOnTerminal(folder, command) {
  return spawn(PYTHON, ['-c', RELAY, ...command], { cwd: folder.path, env: { ...folder.world.env, TERM: 'xterm' } });
}
