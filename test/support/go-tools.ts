import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PINNED_TOOLS } from '../../src/go/toolchain.ts';
import { downloadFolder, runTool } from './downloads.ts';

const MODULES = {
  'git-codereview': 'golang.org/x/review/git-codereview@v1.21.0',
  ...PINNED_TOOLS,
};

export const hasGo = runTool('go', ['version']).ok;

/** Installs a pinned Go program on first use, in a folder of its own, and returns its path. */
export function goTool(name: keyof typeof MODULES) {
  const folder = downloadFolder(`${name}-${MODULES[name].split('@')[1]}`);
  const path = join(folder, process.platform === 'win32' ? `${name}.exe` : name);
  if (!existsSync(path)) {
    const { ok, output } = runTool('go', ['install', MODULES[name]], { GOBIN: folder });
    if (!ok) throw new Error(`cannot install ${name}:\n${output}`);
  }
  return path;
}
