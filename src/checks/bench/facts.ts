import type { Node } from '../../go/syntax.ts';

export interface BenchFile {
  path: string;
  text: string;
  /** From go.mod, such as "1.24". */
  goVersion: string | undefined;
}

export interface BenchFacts {
  file: BenchFile;
  root: Node;
}

/** False when the file cannot have a function that takes a `*testing.B`, under any import name. */
export function mayHoldBenchmarks(text: string): boolean {
  return /["`]testing["`]/.test(text) && /[*.] ?P?B\b/.test(text);
}

/** Valid only while the tree is. */
export function benchFacts(file: BenchFile, root: Node): BenchFacts {
  return { file, root };
}
