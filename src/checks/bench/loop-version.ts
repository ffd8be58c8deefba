import type { BenchFile } from './facts.ts';

/** b.Loop came with Go 1.24. Without a go.mod nothing says that it may be used. */
export function allowsLoop({ goVersion = '' }: BenchFile): boolean {
  return Number(/^1\.(\d+)/.exec(goVersion)?.[1]) >= 24;
}
