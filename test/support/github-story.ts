import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startGitHub } from './github-server.ts';

/** Gives the world a GitHub, which closes when the test ends. */
export async function newGitHub(world) {
  const github = await startGitHub();
  onTestFinished(github.close);
  Object.assign(world.env, { GITHUB_API_URL: github.url, XDG_CACHE_HOME: join(world.home, '.cache') });
  return github;
}

/** Makes every cached issue this much older. */
export function ageIssueCache(world, minutes) {
  const folder = join(world.home, '.cache', 'gcr', 'issues');
  for (const name of readdirSync(folder)) {
    const entry = JSON.parse(readFileSync(join(folder, name), 'utf8'));
    writeFileSync(join(folder, name), JSON.stringify({ ...entry, time: entry.time - minutes * 60_000 }));
  }
}
