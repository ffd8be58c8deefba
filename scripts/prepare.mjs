// npm runs this before it packs gcr, and when it installs gcr from a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// Under `npm install --global`, npm passes that flag on to its own preparatory install, which then fetches nothing.
if (!existsSync('node_modules/rolldown')) {
  const flags = '--global=false --location=project --include=dev --ignore-scripts --no-audit --no-fund';
  execSync(`npm ci --prefix . ${flags}`, { stdio: ['ignore', 'ignore', 'inherit'] });
}
await import('./build.mjs');
