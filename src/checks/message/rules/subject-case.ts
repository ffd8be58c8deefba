import type { Rule } from '../../rule.ts';
import { allBut, at, editLine, GUIDELINES, type MessageFacts } from '../facts.ts';
import { isVerb } from '../text/verbs.ts';

const CAPITALISED = /^(?:\p{Lu}[\p{Ll}\p{M}]*(?:['’-][\p{Ll}\p{M}]+)*|ADD|FIX|REMOVE|UPDATE)(?=[ ,!]|\.?$|-[A-Z])/u;
const PROPER_NOUN =
  /^(?:I|Go|Windows|Linux|Darwin|Android|Solaris|Plan|Unix|Unicode|Gerrit|Google|Git|Docker|Debian|Chrome|Apple|Intel)$/;
/** What follows a name that is the subject of the sentence, as in "Close should not block". */
const PREDICATE = /^ (?:should|must|can|cannot|may|now|is|was|has|does|doesn't|returns|panics|takes|accepts|method)\b/;

function isName(word: string, { subject, body }: MessageFacts): boolean {
  const rest = subject.summary.slice(word.length);
  if (PROPER_NOUN.test(word) || (PREDICATE.test(rest) && !/^(?:This|It|There|That|We)$/.test(word))) return true;
  if (isVerb(word) || word.length < 3 || word.length > 100) return false;
  // A name keeps its capital in the middle of a sentence.
  const midSentence = new RegExp(`(?:[a-z,] |\\w\\.)${word}\\b`);
  return /^(?:,| and) [A-Z]/.test(rest) || body.some(({ kind, text }) => kind !== 'trailer' && midSentence.test(text));
}

export const subjectCase: Rule<'message'> = {
  id: 'message/subject-case',
  reads: 'message',
  levels: { go: 'warning', generic: 'off' },
  summary: 'the summary starts in lower case',
  reason:
    'The words after the colon complete the sentence "This change modifies Go to ...", so they take no capital. ' +
    'An identifier such as ReadDir, or a proper noun, keeps its own.',
  bad: 'net/http: Fix the idle timeout',
  good: 'net/http: fix the idle timeout',
  guideline: GUIDELINES.firstLine,
  appliesTo: allBut('merge', 'revert'),
  check(facts) {
    const { line, summary, summaryStart } = facts.subject;
    const word = CAPITALISED.exec(summary)?.[0];
    if (!word || isName(word, facts) || /^(?:Revert|Reapply) "|^.-[A-Z]/.test(summary)) return [];
    return [
      {
        ...at(line, summaryStart),
        message:
          'The words after the prefix start with a capital, but they continue a sentence: "This change will ...".',
        hint: 'Start it in lower case.',
        edits: editLine(line, summaryStart, summaryStart + word.length, word.toLowerCase()),
      },
    ];
  },
};
