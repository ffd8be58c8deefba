// A user's machine in a temporary folder: its own HOME and git config, real git, and the built gcr.
import { spawn, spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

export const ROOT = join(__dirname, '..', '..');
export const GCR = join(ROOT, 'bin', 'gcr.js');

/** Nothing listens here, so a request that was meant for a real host fails at once. */
export const NOWHERE = 'http://127.0.0.1:1';

/** The numbered lines 1 to `count`, with some replaced, for edits that merge or conflict at will. */
export function lines(replaced = {}, count = 20) {
  return Array.from({ length: count }, (_, at) => `${replaced[at + 1] ?? `line ${at + 1}`}\n`).join('');
}

export const ANN = { name: 'Ann Author', email: 'ann@example.com' };

export class World {
  dir = realpathSync(mkdtempSync(join(tmpdir(), 'gcr-')));
  home = join(this.dir, 'home');
  /** First on PATH. */
  bin = join(this.dir, 'bin');
  env: Record<string, string | undefined> = {
    PATH: [this.bin, process.env.PATH, dirname(process.execPath)].join(delimiter),
    SystemRoot: process.env.SystemRoot,
    HOME: this.home,
    USERPROFILE: this.home,
    LANG: 'C.UTF-8',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CEILING_DIRECTORIES: this.dir,
    GIT_TERMINAL_PROMPT: '0',
    GIT_EDITOR: 'true',
    GITHUB_API_URL: NOWHERE,
    https_proxy: NOWHERE,
    http_proxy: NOWHERE,
    no_proxy: '127.0.0.1,localhost',
    GOCACHE: join(tmpdir(), 'gcr-test-go-cache'),
    STATICCHECK_CACHE: join(tmpdir(), 'gcr-test-staticcheck-cache'),
    GCR_CODE_CACHE: join(tmpdir(), 'gcr-test-code-cache'),
    GOPROXY: 'off',
    GOTOOLCHAIN: 'local',
  };

  constructor(user = ANN) {
    mkdirSync(this.home);
    mkdirSync(this.bin);
    const config = `[user]\nname = ${user.name}\nemail = ${user.email}\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n`;
    writeFileSync(join(this.home, '.gitconfig'), config);
    // The real gh would hand out the developer's token.
    this.script('gh', 'exit 1');
  }

  /** Puts a shell script on PATH and returns its path. */
  script(name, body) {
    const path = join(this.bin, name);
    writeFileSync(path, `#!/bin/sh\n${body}\n`);
    chmodSync(path, 0o755);
    return path;
  }

  folder(name) {
    mkdirSync(join(this.dir, name), { recursive: true });
    return new Folder(this, join(this.dir, name));
  }

  clone(url, name = 'clone', ...flags) {
    this.folder('.').git('clone', '-q', ...flags, url, name);
    return this.folder(name);
  }

  /** A clone of a plain git repository, and that repository, for stories that need no server. */
  project(files = {}, cfg = 'gerrit: on\nissuerepo: golang/go\n') {
    const upstream = this.folder('upstream');
    upstream.git('init', '-q');
    upstream.commit('all: start', { README: 'hello\n', ...(cfg ? { 'codereview.cfg': cfg } : {}), ...files });
    return { upstream, repo: this.clone(upstream.path) };
  }

  dispose() {
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 3 });
  }
}

export class Folder {
  constructor(
    public world: World,
    public path: string,
  ) {}

  /** Starts a program without blocking, so that servers in the test's own process can answer it. */
  start(program, args, { input = '', env = {} } = {}) {
    const child = spawn(program, args, { cwd: this.path, env: { ...this.world.env, ...env } });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    child.stdin.on('error', () => {}).end(input);
    const done = new Promise<{ status; signal; stdout: string; stderr: string; all: string }>((resolve, reject) => {
      child.on('error', reject);
      child.on('close', (status, signal) => resolve({ status, signal, ...output, all: output.stdout + output.stderr }));
    });
    return { child, done };
  }

  run(program, args, options?) {
    return this.start(program, args, options).done;
  }

  /** Runs gcr. A last argument that is an object gives `input` and `env`. */
  gcr(...args) {
    const options = typeof args.at(-1) === 'object' ? args.pop() : undefined;
    return this.run(process.execPath, [GCR, ...args], options);
  }

  /** Runs gcr and demands success. */
  async ok(...args) {
    const result = await this.gcr(...args);
    if (result.status !== 0) throw new Error(`gcr ${args.join(' ')} exited ${result.status}:\n${result.all}`);
    return result;
  }

  /** Blocks: use `run` for a git that talks to a server in this process. */
  git(...args) {
    const result = spawnSync('git', args, {
      cwd: this.path,
      env: this.world.env,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    if (result.status !== 0) throw new Error(`git ${args.join(' ')} failed:\n${result.stdout}${result.stderr}`);
    return result.stdout.trimEnd();
  }

  write(files) {
    for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
      mkdirSync(dirname(join(this.path, name)), { recursive: true });
      writeFileSync(join(this.path, name), content);
    }
  }

  read(name) {
    return readFileSync(join(this.path, name), 'utf8');
  }

  stage(files) {
    this.write(files);
    this.git('add', '--', ...Object.keys(files));
  }

  /** A plain git commit, past the hooks. Returns its hash. */
  commit(message, files = {}) {
    if (Object.keys(files).length > 0) this.stage(files);
    this.git('commit', '-q', '--no-verify', '--allow-empty', '--cleanup=whitespace', '-m', message);
    return this.hash();
  }

  /** Stages files and runs `gcr change -m`. Returns the hash of HEAD. */
  async change(message, files, ...args) {
    this.stage(files);
    await this.ok('change', '-m', message, ...args);
    return this.hash();
  }

  /** Stages files and amends, keeping the message. */
  async amend(files, ...args) {
    this.stage(files);
    await this.ok('change', '-q', ...args);
    return this.hash();
  }

  hook(name, body) {
    mkdirSync(join(this.path, '.git', 'hooks'), { recursive: true });
    writeFileSync(join(this.path, '.git', 'hooks', name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }

  /** Runs gcr, and kills it and git when git runs this hook, as a closed terminal would. */
  async killedAtHook(name, ...args) {
    const pidFile = join(this.world.dir, 'gcr.pid');
    this.hook(name, `kill -9 $PPID $(cat "${pidFile}")`);
    const { signal } = await this.run('sh', [
      '-c',
      'echo $$ >"$0"; exec "$@"',
      pidFile,
      process.execPath,
      GCR,
      ...args,
    ]);
    rmSync(join(this.path, '.git', 'hooks', name));
    if (!signal) throw new Error(`git never ran ${name}`);
  }

  /** The subjects of the pending commits, oldest first. */
  subjects(base = 'origin/main') {
    return this.git('log', '--no-show-signature', '--no-color', '--reverse', '--format=%s', `${base}..HEAD`, '--')
      .split('\n')
      .filter(Boolean);
  }

  /** All that a user would call the state of their clone. */
  state() {
    return {
      head: this.git('rev-parse', '--symbolic-full-name', 'HEAD') + this.hash(),
      refs: this.git('for-each-ref', 'refs/heads', 'refs/tags'),
      index: this.git('ls-files', '--stage'),
      edits: this.git('diff', '--no-ext-diff'),
      status: this.status(),
    };
  }

  hash(rev = 'HEAD') {
    return this.git('rev-parse', rev);
  }

  message(rev = 'HEAD') {
    return this.git('log', '-1', '--no-show-signature', '--format=%B', rev, '--');
  }

  changeId(rev = 'HEAD') {
    return /^Change-Id: (\S+)$/m.exec(this.message(rev))?.[1];
  }

  status() {
    return this.git('status', '--porcelain', '--untracked-files=all');
  }
}
