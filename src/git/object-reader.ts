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
  private round: { names: string[]; answers: Promise<(Buffer | undefined)[]> } | undefined;

  constructor(private readonly git: Git) {}

  private async answer(names: string[]): Promise<(Buffer | undefined)[]> {
    await new Promise(setImmediate);
    this.round = undefined;
    return readBlobs(this.git, names);
  }

  /** `name` is a hash or `commit:path`. */
  read(name: string): Promise<Buffer | undefined> {
    const known = this.asked.get(name);
    if (known) return known;
    const names = this.round?.names ?? [];
    this.round ??= { names, answers: this.answer(names) };
    const at = names.push(name) - 1;
    const content = this.round.answers.then((answers) => answers[at]);
    this.asked.set(name, content);
    return content;
  }

  /** `folder` is empty for the top, and otherwise ends in a slash. */
  async list(commit: string, folder: string): Promise<TreeEntry[]> {
    const tree = await this.read(`${commit}:${folder}`);
    return tree ? parseTree(tree, commit.length / 2) : [];
  }
}
