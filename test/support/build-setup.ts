import { execFileSync } from 'node:child_process';

/** Stories run the bundle, so it is built afresh first. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
}
