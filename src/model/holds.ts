// What keeps a change from being merged, in plain words.
import { type Account, type Change, type ChangeMessage, isSameAccount } from './change.ts';

export const HOLD_LABEL = 'Hold';
const FREEZE_HASHTAG = 'wait-release';

export interface Hold {
  by: Account;
  /** What they wrote with the vote, or right after it. */
  reason: string | undefined;
}

const RIGHT_AFTER_MS = 10 * 60_000;

const isHold = ({ label, value }: { label: string; value: number }): boolean => label === HOLD_LABEL && value > 0;

/** `own` are the holder's messages. */
function reasonIn(own: ChangeMessage[]): string | undefined {
  const at = own.findLastIndex(({ votes }) => votes.some(isHold));
  const [vote, next] = [own[at], own[at + 1]];
  if (!vote || vote.text) return vote?.text;
  const follows = next?.kind === 'review' && Date.parse(next.date) - Date.parse(vote.date) <= RIGHT_AFTER_MS;
  return (follows && next.text) || undefined;
}

export function holdsOn({ review }: Change): Hold[] {
  return (review?.votes ?? []).filter(isHold).map(({ by }) => {
    const own = (review?.messages ?? []).filter(({ author }) => isSameAccount(author, by));
    return { by, reason: reasonIn(own) };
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
