// What keeps a change from being merged, in plain words.
import { type Account, type Change, isSameAccount } from './change.ts';

export const HOLD_LABEL = 'Hold';
const FREEZE_HASHTAG = 'wait-release';

export interface Hold {
  by: Account;
  /** What they wrote with the vote. */
  reason: string | undefined;
}

export function holdsOn({ review }: Change): Hold[] {
  const isHold = ({ label, value }: { label: string; value: number }): boolean => label === HOLD_LABEL && value > 0;
  return (review?.votes ?? []).filter(isHold).map(({ by }) => {
    const own = (review?.messages ?? []).filter(({ author }) => isSameAccount(author, by));
    return { by, reason: own.findLast(({ votes }) => votes.some(isHold))?.text || undefined };
  });
}

export function waitsForRelease({ hashtags }: Change): boolean {
  return hashtags.includes(FREEZE_HASHTAG);
}

/** By the names that Gerrit and the Go project give their submit requirements. */
const MEANINGS: [RegExp, string][] = [
  [/^Code-Review$/i, 'approval by a reviewer'],
  [/^No-Unresolved-Comments$/i, 'every thread resolved'],
  [/^(?:TryBots-Pass|Legacy-TryBots-Pass|(?:LUCI-)?TryBot-Result|Verified)$/i, 'passing tests'],
  [/^(?:No-Holds?|Hold)$/i, 'the hold lifted'],
  [/^No-Wait-Release$/i, 'the end of the release freeze'],
  [/^Review-Enforcement$/i, "votes from two of the project's trusted reviewers"],
  [/^Do-Not-(?:Submit|Review)$/i, 'the DO NOT SUBMIT or DO NOT REVIEW taken out of its message'],
];

export interface UnmetRequirement {
  name: string;
  meaning: string;
}

export function unmetRequirements({ review, status }: Change): UnmetRequirement[] {
  return (status === 'open' ? (review?.blockers ?? []) : []).map((name) => ({
    name,
    meaning: MEANINGS.find(([known]) => known.test(name))?.[1] ?? review?.descriptions?.[name] ?? name,
  }));
}
