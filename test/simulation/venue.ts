// Makes a project on Gerrit and two clones of it for each sequence, by copying files that are prepared once.
import { randomBytes } from 'node:crypto';
import { appendFileSync, cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Gerrit } from '../support/gerrit.ts';
import { World } from '../support/world.ts';
import { emptyFiles } from './content.ts';

export interface Setup {
  submitType: string;
  /** The project has a .gitreview that names main. */
  gitreview: boolean;
  /** The second clone fetches only main. */
  singleBranch: boolean;
}

// Only what saves processes and waiting.
const CONFIG = '[core]\nfsync = none\n[maintenance]\nauto = false\n[advice]\ndetachedHead = false\n';

export class Venue {
  private templates = new Map<boolean, { path: string; tip: string }>();

  private constructor(
    public gerrit: Gerrit,
    public user,
    public world: World,
    private parent: string,
  ) {}

  static async open(gerrit: Gerrit) {
    const user = await gerrit.addUser();
    const parent = `simulation-${randomBytes(4).toString('hex')}`;
    await gerrit.api('PUT', `/projects/${parent}`, { permissions_only: true });
    await gerrit.grant(parent, 'refs/heads/*', 'submit', 'global:Registered-Users');
    const world = new World(user);
    appendFileSync(join(world.home, '.gitconfig'), CONFIG);
    writeFileSync(join(world.home, '.netrc'), `machine 127.0.0.1 login ${user.username} password ${user.password}\n`);
    const venue = new Venue(gerrit, user, world, parent);
    for (const gitreview of [false, true]) venue.prepare(gitreview);
    return venue;
  }

  private prepare(gitreview: boolean) {
    const folder = this.world.folder(`template-${gitreview}`);
    folder.git('init', '-q', '--template=');
    const tip = folder.commit('all: start', {
      ...emptyFiles(),
      'codereview.cfg': `gerrit: ${this.gerrit.url}\n`,
      ...(gitreview ? { '.gitreview': '[gerrit]\ndefaultbranch=main\n' } : {}),
    });
    folder.git('repack', '-adqn');
    folder.git('update-ref', 'refs/remotes/origin/main', tip);
    folder.git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/main');
    this.templates.set(gitreview, { path: folder.path, tip });
  }

  async newProject({ submitType, gitreview, singleBranch }: Setup) {
    const name = `${this.parent}-${randomBytes(4).toString('hex')}`;
    await this.gerrit.api('PUT', `/projects/${name}`, { parent: this.parent, submit_type: submitType });
    const { path, tip } = this.templates.get(gitreview)!;
    const gitDir = this.gerrit.gitDir(name);
    cpSync(join(path, '.git/objects/pack'), join(gitDir, 'objects/pack'), { recursive: true });
    mkdirSync(join(gitDir, 'refs/heads'), { recursive: true });
    for (const branch of ['main', 'stable']) writeFileSync(join(gitDir, 'refs/heads', branch), `${tip}\n`);
    writeFileSync(join(gitDir, 'HEAD'), 'ref: refs/heads/main\n');

    const folders = ['one', 'two'].map((clone) => {
      const folder = this.world.folder(join(name, clone));
      const fetched = singleBranch && clone === 'two' ? 'main' : '*';
      cpSync(path, folder.path, { recursive: true });
      if (fetched === '*') folder.write({ '.git/refs/remotes/origin/stable': `${tip}\n` });
      appendFileSync(
        join(folder.path, '.git/config'),
        `[remote "origin"]\nurl = ${this.gerrit.urlFor(name)}\n` +
          `fetch = +refs/heads/${fetched}:refs/remotes/origin/${fetched}\n` +
          '[branch "main"]\nremote = origin\nmerge = refs/heads/main\n',
      );
      return folder;
    });
    const dispose = () => rmSync(join(this.world.dir, name), { recursive: true, force: true, maxRetries: 3 });
    return { name, gitDir, folders, dispose };
  }
}
