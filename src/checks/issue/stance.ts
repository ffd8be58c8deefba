// Finds the cues in a sentence, and discounts those that are negated, asked, conditional, hedged or about something else.
import { lazy } from '../../model/lazy.ts';
import { CUES, type Stance } from './cues.ts';

export interface Reading {
  stance: Stance;
  firm: boolean;
  /** It follows a "but", and so outweighs what came before. */
  contrasts: boolean;
}

export function phrase(source: string): RegExp {
  return new RegExp(`(?<![\\w#])(?:${source})(?![\\w-])`);
}

const patterns = lazy(() => CUES.map(({ phrases, ...cue }) => ({ ...cue, pattern: phrase(phrases.join('|')) })));

const CONTRAST = /(?:^|,? )(?:but|however|that said|nevertheless|even so),? /;
const RESERVATION = /\b(?:but|however|though|although)\b/;
const PART = /; | [-–—]+ |—|,? (?:although|though) /;
const CLAUSE_START = /.*(?:[,:(] ?| (?:so|because|since) | and (?=(?:i|we|it|this|that|the) ))/;

const NEGATION =
  /\b(?:not|no|never|nobody|none|nothing|neither|nor|without|hardly|unlikely|doubt|rather than|instead of)\b/;
const CONDITION =
  /\b(?:if|unless|once|until|when|whenever|whether|assuming|provided|suppose|as long as|as soon as|in case)\b/;
const PRECONDITION = /\b(?:before|after)\b/;
const COURTESY =
  /\bif (?:you|anyone|someone|somebody|anybody)(?: else)? (?:(?:would |still )?(?:wants?|likes?|wish(?:es)?|cares?)|(?:is|are) (?:interested|willing|up for)|ha(?:ve|s) (?:the )?time|(?:sends?|writes?|submits?|mails?|opens?) (?:one|it|a))\b|\bwhen (?:you (?:can|are ready|have time)|the tree (?:re)?opens)/g;
const HEDGE =
  /\b(?:maybe|perhaps|possibly|probably|likely|might|may|could|seems?|appears?|looks like|suspect|guess|hope\w*|presumably|potentially|in (?:principle|theory)|tempted|inclined)\b/;
const HEARSAY =
  /\b(?:said|says|wrote|claim(?:s|ed)|told|thought|according to|used to|originally|at first|as a rule|normally|usually)\b/;
const ELSEWHERE =
  /\b(?:other|another|separate|different|unrelated|similar|related) (?:issue|bug|proposal|problem|one|project|repo)/;
const PART_ONLY =
  /\b(?:part(?:ly|ially)?|half|some of|one of|most of|mostly|first (?:case|one|item|problem)|work-?around)\b/;
const TIMING =
  /\b(?:backport\w*|cherry-?pick\w*|freeze|(?:this|the current|point|minor|patch) (?:release|cycle)|(?:for|in) (?:go ?)?1\.\d+)\b/;
const TRIAL =
  /\b(?:prototype|experiment\w*|proof of concept|draft|fork|to (?:see|show|demonstrate|illustrate|evaluate|discuss))\b/;

/** How much of a cue is left, given the part of the sentence it is in and what stands before it. */
function weigh(stance: Stance, firm: boolean, part: string, at: number, isBackport: boolean): 'firm' | 'soft' | 'none' {
  const before = part.slice(0, at);
  const clause = before.replace(CLAUSE_START, '');
  const isConditional = CONDITION.test(stance === 'approve' ? part.replace(COURTESY, '') : before);
  const full = firm ? 'firm' : 'soft';
  if (NEGATION.test(clause)) return 'none';
  // A reason to wait is never explained away, only softened: that errs on the safe side.
  if (stance === 'wait') return isConditional || HEARSAY.test(before) || TIMING.test(part) ? 'soft' : full;
  if (isConditional || PRECONDITION.test(clause) || ELSEWHERE.test(clause)) return 'none';
  if (HEARSAY.test(clause)) return 'none';
  if (stance === 'approve') return HEDGE.test(clause) || TRIAL.test(part) || ELSEWHERE.test(part) ? 'none' : full;
  if (stance === 'refuse' && !isBackport && TIMING.test(part)) return 'none';
  if (stance === 'fixed' && (PART_ONLY.test(part) || /\b(?:will|would|going to|to) $/.test(clause))) return 'none';
  return HEDGE.test(clause) || PART_ONLY.test(clause) ? 'soft' : full;
}

function readPart(part: string, isBackport: boolean): Omit<Reading, 'contrasts'>[] {
  const found = patterns().flatMap(({ stance, firm, pattern }) => {
    const at = part.search(pattern);
    if (at < 0) return [];
    const weight = weigh(stance, firm, part, at, isBackport);
    // A yes with a "not" before it is at least a doubt.
    const isDoubt =
      stance === 'approve' && weight === 'none' && NEGATION.test(part.slice(0, at).replace(CLAUSE_START, ''));
    if (isDoubt) return [{ stance: 'wait' as Stance, firm: false, at }];
    return weight === 'none' ? [] : [{ stance, firm: weight === 'firm', at }];
  });
  // "Does not need a proposal" holds the words of "needs a proposal".
  const isExempt = found.some(({ stance }) => stance === 'exempt');
  return found.filter(({ stance }) => !(isExempt && stance === 'wait')).sort((a, b) => a.at - b.at);
}

/** `plain` is one sentence in plain form. On a backport issue, talk of releases is about the issue itself. */
export function readSentence(plain: string, isBackport: boolean): Reading[] {
  const isQuestion = /\?[)!]*$/.test(plain);
  return plain.split(CONTRAST).flatMap((side, index, sides) =>
    side.split(PART).flatMap((part, at, parts) => {
      if (isQuestion && index === sides.length - 1 && at === parts.length - 1) return [];
      // A mild yes is undone by any reservation that follows it, whatever its words.
      const isQualified = RESERVATION.test(plain.slice(plain.indexOf(part) + part.length));
      const readings = readPart(part, isBackport).filter(
        ({ stance, firm }) => firm || stance !== 'approve' || !isQualified,
      );
      return readings.map(({ stance, firm }) => ({ stance, firm, contrasts: index > 0 }));
    }),
  );
}
