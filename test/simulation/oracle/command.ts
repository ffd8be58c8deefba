// Reads a gcr command line, since that is all that the user has said.
import type { Branch } from '../observe/clone.ts';
import type { Commit } from '../observe/objects.ts';
import { tokensIn } from '../tokens.ts';

const TAKES_VALUE = ['-m', '-r', '--into', '--topic', '--change', '--branch', '--as', '--drop'];

export class Command {
  verb: string;
  operands: string[] = [];
  private flags = new Map<string, string>();

  constructor(public args: string[]) {
    const [verb, ...rest] = args;
    this.verb = verb;
    while (rest.length > 0) {
      const word = rest.shift()!;
      if (word.startsWith('-')) this.flags.set(word, TAKES_VALUE.includes(word) ? rest.shift()! : '');
      else this.operands.push(word);
    }
  }

  is(...verbs: string[]) {
    return verbs.includes(this.verb);
  }

  has(flag: string) {
    return this.flags.has(flag);
  }

  value(flag: string) {
    return this.flags.get(flag);
  }

  /** What `gcr change -m` gives. */
  get subject() {
    return this.is('change') && this.has('-m') ? this.args[this.args.indexOf('-m') + 1].split('\n')[0] : undefined;
  }

  get tokens() {
    return tokensIn(this.args.join(' '));
  }

  /** The number of the change that is to be backported or relanded. */
  get copied() {
    return this.is('backport', 'reland') ? Number(this.operands.at(-1)) : undefined;
  }

  /** The change and patch set that `gcr change` is to check out. */
  get download() {
    const match = /^(?:cl\/|refs\/changes\/\d+\/)?(\d+)(?:[/,](\d+))?$/.exec(this.operands[0] ?? '');
    return this.is('change') && match ? { number: Number(match[1]), patchSet: Number(match[2] ?? 0) } : undefined;
  }
}

/** Understands HEAD, HEAD^, HEAD~N and hashes. */
export function commitAt({ tip }: Branch, revision = 'HEAD'): Commit | undefined {
  const match = /^HEAD(\^*)(?:~(\d+))?$/.exec(revision);
  if (!match) return [...tip.history].find(({ hash }) => hash.startsWith(revision));
  let commit = tip;
  for (let left = match[1].length + Number(match[2] ?? 0); left > 0; left--) commit = commit?.parents[0];
  return commit;
}
