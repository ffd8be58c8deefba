// Runs after `npm pack`. An install from a git URL needs the prepare script, but npm warns of that script even in a
// tarball, where it never runs. So the tarball is packed again from a temporary copy that has no scripts.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const { env } = process;

function repack(destination) {
  const { scripts, devDependencies, overrides, allowScripts, ...shipped } = JSON.parse(readFileSync('package.json'));
  const copy = mkdtempSync(join(tmpdir(), 'gcr-pack-'));
  try {
    for (const name of [...shipped.files, 'README.md', 'LICENSE'].filter(existsSync))
      cpSync(name, join(copy, name), { recursive: true });
    writeFileSync(join(copy, 'package.json'), `${JSON.stringify(shipped, null, 2)}\n`);
    const pack = [env.npm_execpath, 'pack', '--loglevel=error', '--pack-destination', destination];
    execFileSync(process.execPath, pack, { cwd: copy, stdio: ['ignore', 'ignore', 'inherit'] });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

// `npm publish` writes no tarball, and a package from a registry draws no warning.
if (env.npm_command === 'pack' && !env.npm_config_dry_run)
  repack(resolve(env.INIT_CWD, env.npm_config_pack_destination ?? '.'));
