import type { ContendedLock, Contention } from '../workflows/bench/contention.ts';
import { style } from './style.ts';

function renderLocks(locks: ContendedLock[]): string[] {
  if (locks.length === 0) return ['  none'];
  // The function's name is enough without its import path, since the file follows.
  return locks.map(
    ({ waitedMs, holder }) => `${waitedMs.toFixed(2).padStart(11)} ms  ${holder.replace(/^[^\s([]*\//, '')}`,
  );
}

export function renderContention(contention: Contention): string {
  const sides = Object.entries(contention).map(([side, locks]) =>
    [style.bold(`Most contended locks at the ${side} (time waited, and where released):`), ...renderLocks(locks)].join(
      '\n',
    ),
  );
  return sides.join('\n\n');
}
