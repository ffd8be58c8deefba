// The stock comments with which a review group moves a proposal along.
import type { Stance } from './cues.ts';

const ANCHOR = /\/s\/proposal-status#([a-z-]{1,40})/;
const SIGNED =
  /\b(?:for|on behalf of|from) (?:the )?@?(?:golang\/)?(?:proposal|language)[ -](?:\w+ ){0,2}?review|\b(?:review (?:group|committee)|committee)(?:'s)? ?(?:notice|decision|update)?:/;
const STOCK =
  /\bno change in consensus|\bconsensus (?:held|is unchanged|has not changed)|\blikely[ -](?:accept|decline)\b|\bactive column\b|\bfinal comment period\b|^placed on hold/;

/** First match wins. */
const WORDINGS: [RegExp, Stance][] = [
  [
    /\blikely[ -](?:to be )?(?:accept|decline)|\b(?:lean(?:s|ing)|probabl[ey]|tentative\w*|provisional\w*|expected|heading)\b|\bremaining concerns\b|\bconcerns remain/,
    'wait',
  ],
  [/\bduplicat|\brepeats\b/, 'duplicate'],
  [/\bretracted|\bwithdrawn/, 'withdraw'],
  [/(?<!not (?:yet |been |be )?)\b(?:decline[ds]|reject(?:ed|s)|turned down|infeasible|obsolete)\b/, 'refuse'],
  [/\b(?:from|out of) the proposal process|\bnot (?:need|require) (?:a|the) proposal/, 'exempt'],
  [/\bhold\b|\bactive\b|\bweekly\b|\bagenda\b|\bfinal comment period\b/, 'wait'],
  [/(?:^|\b(?:so|is|was|been|as|now|:) )(?:accepted|approved)\b(?<!(?:if|once|until|when|not) [^.]{0,40})/, 'approve'],
];

export interface Notice {
  /** Undefined for a bare "no change in consensus", which confirms the notice before it. */
  stance: Stance | undefined;
  /** Where a "likely" notice points. */
  leaning?: Stance;
}

/** `words` are the author's own, and `plain` is their plain form. */
export function readNotice(words: string, plain: string): Notice | undefined {
  const anchor = ANCHOR.exec(words)?.[1]?.replaceAll('-', ' ');
  if (!anchor && !SIGNED.test(plain) && !STOCK.test(plain)) return undefined;
  // An acceptance goes on to restate the proposal, in words that could mean anything.
  const text = anchor ?? plain.slice(0, 300).split(/\bthe proposal is to\b|\bthe proposal details\b/)[0] ?? '';
  const stance = WORDINGS.find(([wording]) => wording.test(text))?.[1];
  if (!stance) return /\bconsensus\b/.test(text) && STOCK.test(text) ? { stance } : undefined;
  const likely = /\blikely[ -](?:to be )?(accept|decline)/.exec(text)?.[1];
  return { stance, leaning: likely === undefined ? undefined : likely === 'accept' ? 'approve' : 'refuse' };
}
