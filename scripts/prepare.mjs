// npm runs this before it packs gcr, and when it installs gcr from a git URL.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

// To install from a git URL, npm first runs an install of its own in a temporary clone. Under --global that install
// is global too, which does two kinds of harm.

/** It fetches no build tools. */
function fetchBuildTools() {
  if (existsSync('node_modules/rolldown')) return;
  const flags = '--global=false --location=project --include=dev --ignore-scripts --no-audit --no-fund';
  execSync(`npm ci --prefix . ${flags}`, { stdio: ['ignore', 'ignore', 'inherit'] });
}

/** And it leaves, where gcr is about to be unpacked, a link to the clone, which npm then deletes. */
function removeLinkToClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
  const clone = realpathSync('.');
  if (!prefix || isInnerInstall || !/[\\/]tmp[\\/]git-clone\w+$/.test(clone)) return;
  const target = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'gcr');
  if (!existsSync(target) || !lstatSync(target).isSymbolicLink() || realpathSync(target) !== clone) return;
  unlinkSync(target);
  mkdirSync(target);
}

fetchBuildTools();
await import('./build.mjs');
removeLinkToClone();
