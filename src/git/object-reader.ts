import { readBlobs } from './blobs.ts';
import type { Git } from './git.ts';

export interface TreeEntry {
  name: string;
  mode: string;
  hash: string;
}

export function parseTree(tree: Buffer, hashBytes: number): TreeEntry[] {
  const entries: TreeEntry[] = [];
  for (let at = 0, end = tree.indexOf(0); end >= 0; at = end + 1 + hashBytes, end = tree.indexOf(0, at)) {
    const heading = tree.toString('utf8', at, end);
    const space = heading.indexOf(' ');
    const hash = tree.toString('hex', end + 1, end + 1 + hashBytes);
    entries.push({ mode: heading.slice(0, space), name: heading.slice(space + 1), hash });
  }
  return entries;
}

/** Reads each object once. Requests that are made together are answered by one git call. */
export class ObjectReader {
  private readonly asked = new Map<string, Promise<Buffer | undefined>>();
  private readonly waiting: { name: string; answer(content: Promise<Buffer | undefined>): void }[] = [];

  constructor(private readonly git: Git) {}

  /** Starts git on the requests so far, which otherwise happens on the next turn of the event loop. */
  flush(): void {
    const round = this.waiting.splice(0);
    const names = round.map(({ name }) => name);
    const contents = readBlobs(this.git, names);
    for (const [at, { answer }] of round.entries()) answer(contents.then((all) => all[at]));
  }

  /** `name` is a hash or `commit:path`. */
  read(name: string): Promise<Buffer | undefined> {
    const content =
      this.asked.get(name) ??
      new Promise<Buffer | undefined>((answer) => {
        if (this.waiting.push({ name, answer }) === 1) setImmediate(() => this.flush());
      });
    this.asked.set(name, content);
    return content;
  }

  /** `folder` is empty for the top, and otherwise ends in a slash. */
  async list(commit: string, folder: string): Promise<TreeEntry[]> {
    const tree = await this.read(`${commit}:${folder}`);
    return tree ? parseTree(tree, commit.length / 2) : [];
  }
}
