import { footprintOf } from './footprint.ts';
import type { Precedent } from './history.ts';
import { isChangeKind, namesIn, namesPath } from './names.ts';

export function usesPrefixes(history: readonly Precedent[]): boolean {
  return history.filter(({ prefix }) => prefix && !isChangeKind(prefix)).length * 2 > history.length;
}

/** `history` is oldest first. */
export function choosePrefix(paths: readonly string[], history: readonly Precedent[]): string | undefined {
  const { main } = footprintOf(paths);
  const alike = history.findLast(
    ({ prefix, footprint }) =>
      prefix &&
      footprint().main.join() === main.join() &&
      namesIn(prefix).every((name) => paths.some((path) => namesPath(name, path))),
  );
  return alike?.prefix ?? (main.length > 2 ? 'all' : main.join(', ') || undefined);
}
