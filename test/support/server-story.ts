// What tests in test/server import. To reuse a running Gerrit, see gerrit-setup.ts.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject, onTestFinished, test as plainTest } from 'vitest';
import { Gerrit } from './gerrit.ts';
import { governLikeGo, Luci } from './go-governance.ts';
import { cookieFileFor, startProxy } from './proxy.ts';
import { newWorld } from './story.ts';
import { lines } from './world.ts';

const address = inject('gerrit');

export const gerrit = new Gerrit(address);

/** Reported as skipped when there is no Gerrit. */
export const test = plainTest.skipIf(!address);

/** A proxy that closes when the test ends. */
export async function newProxy(target = gerrit.url, options?) {
  const proxy = await startProxy(target, options);
  onTestFinished(() => proxy.close());
  return proxy;
}

/**
 * A new account with a clone of a new project. `via` is 'http' (a credential helper), 'ssh', or 'proxy' (a cookie
 * file, through a proxy that can add faults). Other options go to addProject; a file given as null is left out.
 */
export async function contributor({ via = 'http', ...options } = {}) {
  const proxy = via === 'proxy' ? await newProxy() : undefined;
  const cfg = { http: `gerrit: ${gerrit.url}\n`, proxy: `gerrit: ${proxy?.url}\n`, ssh: '' }[via];
  const files = { 'codereview.cfg': `${cfg}issuerepo: golang/go\n`, ...options.files };
  const [user, project] = await Promise.all([gerrit.addUser(), gerrit.addProject({ ...options, files })]);
  const world = newWorld(user);
  const repo = world.clone(gerrit.gitDir(project), 'clone', '--no-hardlinks');
  const base = via === 'ssh' ? await gerrit.signInBySsh(world, user) : (proxy?.url ?? gerrit.url);
  if (via === 'http') gerrit.signIn(world, user);
  if (proxy) {
    writeFileSync(join(world.home, '.gitcookies'), cookieFileFor(proxy.url, user));
    repo.git('config', '--global', 'http.cookiefile', join(world.home, '.gitcookies'));
  }
  repo.git('remote', 'set-url', 'origin', `${base}/${project}`);
  return { user, project, world, repo, proxy, changes: () => gerrit.changes(project) };
}

/** A contributor to a project with Go's labels and permissions. `role` is 'newcomer', 'tester' or 'approver'. */
export async function goContributor(role = 'newcomer', options = {}) {
  const [story, maintainer, bot] = await Promise.all([
    contributor({ submitType: 'CHERRY_PICK', ...options }),
    gerrit.addUser('Mia Maintainer'),
    gerrit.addUser('Go LUCI'),
  ]);
  const approvers = role === 'approver' ? [maintainer, story.user] : [maintainer];
  await governLikeGo(gerrit, story.project, { approvers, testers: role === 'tester' ? [story.user] : [], bot });
  return { ...story, maintainer, bot, luci: new Luci(gerrit, bot) };
}

/** A contributor who has mailed the file a/list from the branch `work`. */
export async function mailedList({ message = 'a: add the list', ...options } = {}) {
  const story = await contributor(options);
  await story.repo.change(message, { 'a/list': lines() }, 'work');
  await story.repo.ok('mail');
  return { ...story, change: (await story.changes())[0] };
}

/** The same, with a second change on top that adds the file b. */
export async function mailedPair(options = {}) {
  const story = await mailedList(options);
  await story.repo.change('b: add another', { b: 'b\n' }, '--new');
  await story.repo.ok('mail', 'HEAD');
  return { ...story, upper: (await story.changes())[1] };
}
