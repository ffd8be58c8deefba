import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Finding } from '../../src/model/finding.ts';
import type { Sample } from './corpus.ts';

const GCR = fileURLToPath(new URL('../../bin/gcr.js', import.meta.url));

function importStream(samples: Sample[]): string {
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const commit = (message: string, files: string[], at: number): string =>
    `commit refs/heads/main\ncommitter Ann <ann@example.com> ${1e9 + at} +0000\n${data(message)}` +
    files.map((path) => `M 100644 inline ${path}\n${data(String(at))}`).join('');
  return (
    commit('all: start\n', [], 0) + samples.map(({ message, files }, at) => commit(message, files, at + 1)).join('')
  );
}

export interface CliRun {
  findings: Finding[];
  seconds: number;
  gitProcesses: number;
}

/** Commits the samples to a real repository, and checks them all with the built command. Gives the fastest of 3 runs. */
export function checkWithCli(samples: Sample[], repoName: string): CliRun {
  const cwd = mkdtempSync(join(tmpdir(), 'gcr-measure-'));
  const trace = join(cwd, 'trace');
  const env = { PATH: process.env.PATH, HOME: cwd, GIT_CONFIG_NOSYSTEM: '1' };
  try {
    execFileSync('git', ['init', '-q', '-b', 'main'], { cwd, env });
    execFileSync('git', ['fast-import', '--quiet'], { cwd, env, input: importStream(samples) });
    execFileSync('git', ['config', 'gcr.issuerepo', 'golang/go'], { cwd, env });
    execFileSync('git', ['remote', 'add', 'origin', join(cwd, repoName)], { cwd, env });
    execFileSync('git', ['update-ref', 'refs/remotes/origin/main', 'main'], { cwd, env });
    const args = [GCR, 'check', '--offline', '--only', 'message', '--json', `main~${samples.length}..main`];
    const runs = [1, 2, 3].map((): CliRun => {
      if (existsSync(trace)) rmSync(trace);
      const began = performance.now();
      const options = { cwd, env: { ...env, GIT_TRACE: trace }, encoding: 'utf8', maxBuffer: 1 << 30 } as const;
      const { stdout, stderr } = spawnSync(process.execPath, args, options);
      const seconds = (performance.now() - began) / 1000;
      if (!stdout) throw new Error(stderr);
      const gitProcesses = readFileSync(trace, 'utf8').split('built-in: git').length - 1;
      return { findings: JSON.parse(stdout).findings, seconds, gitProcesses };
    });
    return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
