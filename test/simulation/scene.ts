// One sequence's project, clones and transcript, and the ways to act on them.
import type { Folder } from '../support/world.ts';
import { fileOf, withToken } from './content.ts';
import { type CloneState, readClone } from './observe/clone.ts';
import { Objects } from './observe/objects.ts';
import { readServer, type ServerState } from './observe/server.ts';
import type { Violation } from './oracle/act.ts';
import { Memory } from './oracle/memory.ts';
import type { State } from './oracle/state.ts';
import type { Random } from './random.ts';
import { Mint } from './tokens.ts';
import type { Venue } from './venue.ts';

export interface Options {
  /** The path of the gcr under test. */
  gcr: string;
  /** Its help, which tells the commands and flags that it has. */
  help: string;
  ordinary: boolean;
  /** Rules whose violations are noted, and do not end the sequence. */
  ignored: string[];
}

export interface Result {
  status: number;
  output: string;
}

interface Clone {
  name: string;
  folder: Folder;
  memory: Memory;
  state: CloneState;
}

const quoted = (word: string) => (/^[\w@%+=:,./~^-]+$/.test(word) ? word : `'${word.replaceAll('\n', '\\n')}'`);

export class Scene {
  mint = new Mint();
  transcript: string[] = [];
  /** Counts of what was run and how it ended. */
  tally: Record<string, number> = {};
  /** The current step's. */
  random: Random;
  /** Chooses where an edit goes. */
  slot: () => number;
  clones: Clone[] = [];
  clone: Clone;
  server: ServerState;
  private objects: Objects;

  constructor(
    public venue: Venue,
    public project: Awaited<ReturnType<Venue['newProject']>>,
    public options: Options,
  ) {
    const gitDirs = [project.gitDir, ...project.folders.map(({ path }) => `${path}/.git`)];
    this.objects = new Objects(gitDirs, venue.world.env);
  }

  async open() {
    for (const [at, folder] of this.project.folders.entries()) {
      const state = await readClone(folder.path, this.objects);
      this.clones.push({ name: ['one', 'two'][at], folder, memory: new Memory(), state });
    }
    this.clone = this.clones[0];
    await this.observe();
  }

  close() {
    this.objects.close();
    this.project.dispose();
  }

  get here() {
    return this.clone.state;
  }

  get head() {
    return this.here.head;
  }

  get past() {
    return this.clone.memory.of(this.head.name);
  }

  get state(): State {
    return { clone: this.here, server: this.server };
  }

  async observe() {
    [this.clone.state, this.server] = await Promise.all([
      readClone(this.clone.folder.path, this.objects),
      readServer(this.project.gitDir, this.objects),
    ]);
    return this.state;
  }

  async fileAt(hash: string, name: string) {
    return String(await this.objects.read(`${hash}:${name}`));
  }

  count(what: string) {
    this.tally[what] = (this.tally[what] ?? 0) + 1;
  }

  note(text: string) {
    this.transcript.push(`# ${text}`);
  }

  fail(violation: Violation) {
    if (!this.options.ignored.includes(violation.rule)) throw violation;
    this.count(`ignored ${violation.rule}`);
    this.note(`IGNORED ${violation.rule}: ${violation.message}`);
  }

  record(words: string[], { status, output }: Result) {
    const lines = output.split(/[\r\n]+/).filter((line) => line.trim() && !/^(hint|remote):/.test(line));
    this.transcript.push(
      `${this.clone.name}$ ${words.map(quoted).join(' ')}${status ? `   # exit ${status}` : ''}`,
      ...lines.map((line) => `    ${line}`),
    );
  }

  /** Runs git or gcr and writes it down. Nothing is observed or judged. */
  async run(program: 'git' | 'gcr', args: string[], env = {}): Promise<Result> {
    const { folder } = this.clone;
    const { status, all } = await (program === 'git'
      ? folder.run('git', args, { env })
      : folder.run(process.execPath, [this.options.gcr, ...args], { env }));
    const result = { status: status ?? -1, output: all };
    this.record([program, ...args], program === 'git' && status === 0 ? { status, output: '' } : result);
    return result;
  }

  /** Writes a new token into a tracked file of the work tree. */
  edit() {
    const slot = this.slot();
    const [token, file, { folder }] = [this.mint.next('t'), fileOf(slot), this.clone];
    folder.write({ [file]: withToken(folder.read(file), slot, token) });
    this.note(`${this.clone.name}: writes ${token} in slot ${slot} of ${file}`);
  }
}
