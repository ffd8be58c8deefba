import { symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { startGitHub } from '../../test/support/github-server.ts';
import { goTool } from '../../test/support/go-tools.ts';
import { cookieFileFor, startProxy } from '../../test/support/proxy.ts';
import { GCR, World } from '../../test/support/world.ts';
import { Distance } from './distance.ts';
import { addBranches, generateHistory, goFile } from './history.ts';

export const MESSAGE = 'work: add the steps\n\nThe package needs them to add its constants.\n\nFixes golang/go#4242';

let version = 0;

export function editFile(repo, name = 'a') {
  repo.write({ [`work/${name}.go`]: goFile('work', ++version, `${name}Step`) });
}

/** The same work for each tool, git-codereview first. */
export function trialsOf({ sides }, command, prepare?) {
  return sides.map(({ tool, repo }) => ({
    folder: repo,
    command: command(tool),
    prepare: () => prepare?.(repo, tool),
  }));
}

export function addFiftyBranches({ sides: [{ repo: first }, { repo: second }], user }) {
  const names = addBranches(first, user, 0, 50);
  second.git('fetch', '-q', first.path, 'refs/heads/topic*:refs/heads/topic*');
  for (const name of names) second.git('branch', '-q', '--set-upstream-to=origin/main', name);
}

function makeSeed(world, user, source: string | undefined) {
  if (source) return world.clone(resolve(source), 'seed');
  const seed = world.folder('seed');
  seed.git('init', '-q');
  generateHistory(seed, user);
  seed.git('reset', '-q', '--hard');
  return seed;
}

function describe(seed, source: string | undefined) {
  const name = source
    ? `${basename(resolve(source))} at ${seed.git('rev-parse', '--short', 'HEAD')}`
    : 'a generated repository';
  return `${name} (${Number(seed.git('rev-list', '--count', 'HEAD')).toLocaleString('en')} commits)`;
}

/** A clone with the tool's own hooks, and one change that it has mailed. */
async function makeSide(world, tool, gitDir, url) {
  const repo = world.clone(gitDir, `clone-${tool}`);
  repo.git('remote', 'set-url', 'origin', url);
  const must = async (...args) => {
    const { status, all } = await repo.run(tool, args);
    if (status !== 0) throw new Error(`${tool} ${args[0]} failed:\n${all}`);
  };
  await must('hooks');
  await must('change', 'work');
  editFile(repo);
  repo.git('add', 'work');
  await must('change', '-m', MESSAGE);
  await must('mail');
  return { tool, repo };
}

/** One project on the server, and a clone of it for each tool. Gerrit and GitHub are equally far away. */
export async function buildStage(gerrit, source: string | undefined) {
  const user = await gerrit.addUser();
  const world = new World(user);
  const distance = new Distance();
  // git-codereview signs in only by cookie, which needs the proxy; both tools go through it.
  const [proxy, github] = await Promise.all([startProxy(gerrit.url), startGitHub()]);
  const url = await distance.reach(proxy.url);
  github.addIssue('golang/go', 4242, { labels: ['NeedsFix'] });
  world.env.GITHUB_API_URL = await distance.reach(github.url);
  writeFileSync(join(world.home, '.gitcookies'), cookieFileFor(url, user));
  symlinkSync(goTool('git-codereview'), join(world.bin, 'git-codereview'));
  symlinkSync(GCR, join(world.bin, 'gcr'));

  const seed = makeSeed(world, user, source);
  const description = describe(seed, source);
  seed.git('config', '--global', 'http.cookiefile', join(world.home, '.gitcookies'));
  seed.commit('all: point at the server', { 'codereview.cfg': `gerrit: ${url}\nissuerepo: golang/go\n` });
  const project = await gerrit.addProject();
  seed.git('push', '-q', '--force', gerrit.gitDir(project), 'HEAD:refs/heads/main');

  const sides = [];
  for (const tool of ['git-codereview', 'gcr']) {
    sides.push(await makeSide(world, tool, gerrit.gitDir(project), `${url}/${project}`));
  }
  const dispose = async () => {
    distance.close();
    proxy.close();
    await github.close();
    world.dispose();
  };
  return { description, gerrit, user, project, seed, sides, distance, dispose };
}
