// Fills a real Gerrit with accounts and projects, and acts on it as other people would.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { World } from './world.ts';

export const ADMIN = { username: 'admin', password: 'secret', name: 'Administrator', email: 'admin@example.com' };

/** Agreement names and their groups. Anyone can sign the individual one; only an admin fills the corporate group. */
export const AGREEMENTS = { Individual: 'cla-individual', Corporate: 'cla-corporate' };

const unique = (stem) => `${stem}${randomBytes(4).toString('hex')}`;

export class Gerrit {
  /** No trailing slash. */
  url: string;
  sshPort: number;
  site: string;
  version: string;

  constructor(address) {
    Object.assign(this, address);
  }

  /** A REST call as `user`. A string or Buffer body is sent as plain text. */
  async api(method, path, body?, user = ADMIN) {
    const plain = typeof body === 'string' || Buffer.isBuffer(body);
    const response = await fetch(`${this.url}/a${path}`, {
      method,
      headers: {
        authorization: `Basic ${btoa(`${user.username}:${user.password}`)}`,
        // A kept connection can go stale while a test blocks on git.
        connection: 'close',
        ...(body === undefined ? {} : { 'content-type': plain ? 'text/plain' : 'application/json' }),
      },
      body: plain || body === undefined ? body : JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text.startsWith(")]}'") ? JSON.parse(text.slice(4)) : text;
  }

  /** Runs once, when the server starts. */
  async defineAgreements() {
    await this.grant('All-Projects', 'refs/meta/config', 'push', await this.groupId('Administrators'));
    const world = new World(ADMIN);
    const config = world.folder('config');
    const remote = this.urlFor('a/All-Projects', ADMIN);
    config.git('init', '-q');
    config.git('pull', '-q', remote, 'refs/meta/config');
    for (const [name, group] of Object.entries(AGREEMENTS)) {
      const { id } = await this.api('PUT', `/groups/${group}`, { visible_to_all: true });
      appendFileSync(join(config.path, 'groups'), `${id}\t${group}\n`);
      const set = (key, value) =>
        config.git('config', '-f', 'project.config', `contributor-agreement.${name}.${key}`, value);
      set('description', `${name} contributor agreement`);
      set('agreementUrl', `static/${group}.html`);
      set('accepted', `group ${group}`);
      if (name === 'Individual') set('autoVerify', `group ${group}`);
    }
    config.git('commit', '-qam', 'Define the agreements');
    config.git('push', '-q', remote, 'HEAD:refs/meta/config');
    world.dispose();
  }

  async groupId(name) {
    return decodeURIComponent((await this.api('GET', `/groups/${encodeURIComponent(name)}`)).id);
  }

  /** `group` is a UUID, such as 'global:Registered-Users'. `rule` may give another action, or min and max. */
  grant(project, ref, permission, group, rule = {}) {
    const permissions = { [permission]: { rules: { [group]: { action: 'ALLOW', ...rule } } } };
    return this.api('POST', `/projects/${encodeURIComponent(project)}/access`, { add: { [ref]: { permissions } } });
  }

  async addUser(name = 'Ann Author', username = unique(name.split(' ')[0].toLowerCase())) {
    const [email, password] = [`${username}@example.com`, unique('pw-')];
    const { _account_id: id } = await this.api('PUT', `/accounts/${username}`, { name, email });
    await this.api('PUT', `/accounts/${username}/password.http`, { http_password: password });
    return { id, username, name, email, password };
  }

  /** A project with one commit. With `files` lacking one, its codereview.cfg makes it a Go project on this server. */
  async addProject({ name = unique('project'), branch = 'main', files = {}, cla = false, submitType = '' } = {}) {
    await this.api('PUT', `/projects/${encodeURIComponent(name)}`, {
      branches: [branch],
      use_contributor_agreements: cla ? 'TRUE' : 'FALSE',
      submit_type: submitType || undefined,
    });
    const world = new World(ADMIN);
    const seed = world.folder('seed');
    seed.git('init', '-q');
    const all = { README: 'hello\n', 'codereview.cfg': `gerrit: ${this.url}\nissuerepo: golang/go\n`, ...files };
    seed.commit('all: start', Object.fromEntries(Object.entries(all).filter(([, content]) => content !== null)));
    seed.git('push', '-q', this.gitDir(name), `HEAD:refs/heads/${branch}`);
    world.dispose();
    return name;
  }

  /** The project's repository on disk, for seeding it and for looking at what arrived. */
  gitDir(project) {
    return join(this.site, 'git', `${project}.git`);
  }

  urlFor(project, user?) {
    return `${user ? this.url.replace('//', `//${user.username}:${user.password}@`) : this.url}/${project}`;
  }

  /** Signs the world in over HTTP through git's credential store. */
  signIn(world, user, url = this.url) {
    appendFileSync(
      join(world.home, '.git-credentials'),
      `${url.replace('//', `//${user.username}:${user.password}@`)}\n`,
    );
    world.folder('.').git('config', '--global', 'credential.helper', 'store');
  }

  /** Gives the world a key for `user`, and returns the ssh:// base URL. */
  async signInBySsh(world, user) {
    const key = join(world.home, 'key');
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
    await this.api('POST', '/accounts/self/sshkeys', readFileSync(`${key}.pub`, 'utf8'), user);
    const config = join(world.home, 'ssh_config');
    const lines = [`IdentityFile ${key}`, 'IdentitiesOnly yes', 'IdentityAgent none', 'LogLevel ERROR'];
    writeFileSync(config, [...lines, 'StrictHostKeyChecking no', 'UserKnownHostsFile /dev/null', ''].join('\n'));
    world.env.GIT_SSH_COMMAND = `ssh -F ${config}`;
    return `ssh://${user.username}@127.0.0.1:${this.sshPort}`;
  }

  signAgreement(user) {
    return this.api('PUT', '/accounts/self/agreements', { name: 'Individual' }, user);
  }

  /** The project's changes, oldest first, in full. */
  async changes(project, user = ADMIN) {
    const options = ['ALL_REVISIONS', 'ALL_COMMITS', 'DETAILED_LABELS', 'DETAILED_ACCOUNTS', 'MESSAGES'];
    const found = await this.api(
      'GET',
      `/changes/?q=project:${encodeURIComponent(project)}&o=${options.join('&o=')}`,
      undefined,
      user,
    );
    return found.sort((a, b) => a._number - b._number);
  }

  review(change, review, user = ADMIN, revision = 'current') {
    return this.api('POST', `/changes/${change._number}/revisions/${revision}/review`, review, user);
  }

  approve(change) {
    return this.review(change, { labels: { 'Code-Review': 2 } });
  }

  async merge(change) {
    await this.approve(change);
    return this.api('POST', `/changes/${change._number}/submit`, {});
  }

  /** Publishes a patch set from the web editor. */
  async editFiles(change, files, user = ADMIN) {
    for (const [path, content] of Object.entries(files)) {
      await this.api('PUT', `/changes/${change._number}/edit/${encodeURIComponent(path)}`, content, user);
    }
    await this.api('POST', `/changes/${change._number}/edit:publish`, {}, user);
  }

  /** Lands someone else's commit on a branch. */
  async land(project, subject, files, branch = 'main') {
    const change = await this.api('POST', '/changes/', { project, branch, subject });
    await this.editFiles(change, files);
    await this.merge(change);
  }
}
