// npm warns of every package that has a prepare script, even of a tarball, where it never runs. So package.json is
// packed without its scripts, and put back afterwards.
import { copyFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const ORIGINAL = 'package.json.original';

export function stripManifest() {
  const { scripts, devDependencies, overrides, allowScripts, ...shipped } = JSON.parse(
    readFileSync('package.json', 'utf8'),
  );
  copyFileSync('package.json', ORIGINAL);
  writeFileSync('package.json', `${JSON.stringify(shipped, null, 2)}\n`);
}

if (process.argv[2] === 'restore' && existsSync(ORIGINAL)) renameSync(ORIGINAL, 'package.json');
