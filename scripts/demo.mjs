// The entry of `npm run demo`. It runs in a fresh clone, so until the install is done it may use only Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const require = createRequire(import.meta.url);

/** Shows the program's output only if it fails. */
function prepare(title, program, args) {
  console.log(`${title}...`);
  // npm is a batch file on Windows, which needs a shell.
  const shell = process.platform === 'win32' && program === 'npm';
  const { status, error, stdout, stderr } = spawnSync(program, args, { cwd: root, encoding: 'utf8', shell });
  if (status === 0) return;
  console.error(`${error?.message ?? stdout + stderr}\nerror: '${[program, ...args].join(' ')}' failed`);
  process.exit(1);
}

// npm writes .package-lock.json last, so an install that was interrupted is done again.
if (!['.package-lock.json', 'tsx'].every((name) => existsSync(join(root, 'node_modules', name)))) {
  prepare('Installing the dependencies with npm ci', 'npm', ['ci', '--include=dev', '--no-audit', '--no-fund']);
}
prepare('Building gcr', process.execPath, ['scripts/build.mjs']);

// The rest runs in this process, so that no signal has to be passed on.
require('tsx/cjs');
require('./demo/main.ts');
