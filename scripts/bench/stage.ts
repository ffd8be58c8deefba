import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { goTool } from '../../test/support/go-tools.ts';
import { cookieFileFor, startProxy } from '../../test/support/proxy.ts';
import { GCR, World } from '../../test/support/world.ts';
import { generateHistory } from './history.ts';

/** One project on the server, and a clone of it for each tool, with that tool's hooks. */
export async function buildStage(gerrit, source: string | undefined) {
  const user = await gerrit.addUser();
  const world = new World(user);
  // git-codereview signs in only by cookie, which needs the proxy; both tools go through it.
  const proxy = await startProxy(gerrit.url);
  writeFileSync(join(world.home, '.gitcookies'), cookieFileFor(proxy.url, user));
  symlinkSync(goTool('git-codereview'), join(world.bin, 'git-codereview'));
  symlinkSync(GCR, join(world.bin, 'gcr'));

  const seed = source ? world.clone(resolve(source), 'seed') : world.folder('seed');
  if (!source) {
    seed.git('init', '-q');
    generateHistory(seed, user);
    seed.git('reset', '-q', '--hard');
  }
  seed.git('config', '--global', 'http.cookiefile', join(world.home, '.gitcookies'));
  seed.commit('all: point at the server', { 'codereview.cfg': `gerrit: ${proxy.url}\nissuerepo: golang/go\n` });
  const project = await gerrit.addProject();
  seed.git('push', '-q', '--force', gerrit.gitDir(project), 'HEAD:refs/heads/main');

  const sides = [];
  for (const tool of ['git-codereview', 'gcr']) {
    const repo = world.clone(gerrit.gitDir(project), `clone-${tool}`);
    repo.git('remote', 'set-url', 'origin', `${proxy.url}/${project}`);
    await repo.run(tool, ['hooks']);
    await repo.run(tool, ['change', 'work']);
    sides.push({ tool, repo });
  }
  const dispose = () => {
    proxy.close();
    world.dispose();
  };
  return { user, world, project, sides, dispose };
}
