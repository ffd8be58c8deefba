// Every edit writes a word that is written nowhere else: t12a in a file, m12a in a message, c12a in a comment.

export type Tokens = Set<string>;

/** A longer word may be a hash, such as c91730a. */
export const tokensIn = (text: string): Tokens => new Set(text.match(/\b[tmc]\d{1,4}[a-z]\b/g));
export const isInFile = (token: string) => token.startsWith('t');
export const union = <T>(sets: Iterable<T>[]) => new Set(sets.flatMap((set) => [...set]));
export const without = (tokens: Iterable<string>, ...others: Tokens[]): Tokens =>
  new Set([...tokens].filter((token) => !others.some((other) => other.has(token))));

export class Mint {
  step = 0;
  private issued = new Set<string>();
  private predecessors = new Map<string, string>();

  /** Named after the step that writes it. An edit that deletes a token writes one in its place. */
  next(kind: 't' | 'm' | 'c', replaces?: string) {
    const names = [...'abcdefghijklmnopqrstuvwxyz'].map((letter) => `${kind}${this.step}${letter}`);
    const token = names.find((name) => !this.issued.has(name))!;
    this.issued.add(token);
    if (replaces) this.predecessors.set(token, replaces);
    return token;
  }

  /** The tokens that were deliberately overwritten on the way to these. */
  replacedBy(tokens: Iterable<string>): Tokens {
    const chain = (token?: string) => (token ? [token, ...chain(this.predecessors.get(token))] : []);
    return union([...tokens].map((token) => chain(this.predecessors.get(token))));
  }
}
