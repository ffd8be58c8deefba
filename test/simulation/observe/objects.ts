// Reads the objects of the server and of both clones through one git process.
import { spawn } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { type Tokens, tokensIn, union, without } from '../tokens.ts';

export interface Commit {
  hash: string;
  parents: Commit[];
  /** Itself and its ancestors. */
  history: Set<Commit>;
  message: string;
  subject: string;
  id: string | undefined;
  /** All tokens in its files. */
  tree: Tokens;
  /** Its own edits: the tokens that no parent has, and those of its message. */
  adds: Tokens;
  removes: Tokens;
}

function remembered<T>(read: (hash: string) => Promise<T>) {
  const known = new Map<string, Promise<T>>();
  return (hash: string) => known.get(hash) ?? known.set(hash, read(hash)).get(hash)!;
}

export class Objects {
  private git;
  private received = Buffer.alloc(0);
  private waiting: { resolve; reject }[] = [];

  constructor([first, ...others]: string[], env) {
    const alternates = others.map((gitDir) => join(gitDir, 'objects')).join(delimiter);
    this.git = spawn('git', ['--git-dir', first, 'cat-file', '--batch'], {
      env: { ...env, GIT_ALTERNATE_OBJECT_DIRECTORIES: alternates },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.git.stdout.on('data', (chunk) => this.receive(chunk));
  }

  private receive(chunk: Buffer) {
    this.received = Buffer.concat([this.received, chunk]);
    for (let start = this.received.indexOf('\n') + 1; start > 0; start = this.received.indexOf('\n') + 1) {
      const [hash, type, size] = this.received.toString('latin1', 0, start - 1).split(' ');
      const end = type === 'missing' ? start - 1 : start + Number(size);
      if (this.received.length <= end) return;
      const { resolve, reject } = this.waiting.shift()!;
      if (type === 'missing') reject(new Error(`there is no object ${hash}`));
      else resolve(this.received.subarray(start, end));
      this.received = this.received.subarray(end + 1);
    }
  }

  read = remembered<Buffer>(
    (name) =>
      new Promise((resolve, reject) => {
        this.waiting.push({ resolve, reject });
        this.git.stdin.write(`${name}\n`);
      }),
  );

  blobTokens = remembered(async (hash) => tokensIn(String(await this.read(hash))));

  /** The project has no folders. */
  treeTokens = remembered(async (hash) => {
    const entries = (await this.read(hash)).toString('latin1').matchAll(/\0(.{20})/gs);
    const blobs = [...entries].map(([, blob]) => Buffer.from(blob, 'latin1').toString('hex'));
    return union(await Promise.all(blobs.map(this.blobTokens)));
  });

  async fields(hash: string) {
    const [, header, message] = /^(.*?)\n\n(.*)$/s.exec(String(await this.read(hash)))!;
    const parents = [...header.matchAll(/^parent (\w+)/gm)].map(([, parent]) => parent);
    return { tree: header.slice(5, 45), parents, message };
  }

  commit = remembered(async (hash): Promise<Commit> => {
    const { message, ...fields } = await this.fields(hash);
    const [tree, parents] = await Promise.all([
      this.treeTokens(fields.tree),
      Promise.all(fields.parents.map(this.commit)),
    ]);
    const inherited = union(parents.map((parent) => parent.tree));
    const commit = {
      hash,
      parents,
      history: union(parents.map((parent) => parent.history)),
      message,
      subject: message.split('\n')[0],
      id: [...message.matchAll(/^Change-Id: (\w+)$/gm)].at(-1)?.[1],
      tree,
      adds: union([without(tree, inherited), tokensIn(message)]),
      removes: without(inherited, tree),
    };
    commit.history.add(commit);
    return commit;
  });

  close() {
    this.git.stdin.end();
  }
}
