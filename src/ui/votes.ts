import { nameOf, type Vote } from '../model/change.ts';

export function formatVote(value: number): string {
  return value > 0 ? `+${value}` : String(value);
}

/** "Code-Review +2 Ann Author", by label and then from the highest vote down. */
export function describeVotes(votes: Vote[]): string[] {
  return votes
    .toSorted((a, b) => (a.label < b.label ? -1 : a.label > b.label ? 1 : b.value - a.value))
    .map(({ label, value, by }) => `${label} ${formatVote(value)} ${nameOf(by)}`);
}
