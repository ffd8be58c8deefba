import type { Rule } from '../../rule.ts';
import { allBut, at, editLine, GUIDELINES } from '../facts.ts';
import { imperativeOf } from '../text/verbs.ts';

/** After these the word is a noun: "fixes for", "handling of". */
const NOUN_FOLLOWER = /^ (?:for|to|of|in|on|from|by|per|after|based|and|&)(?: |$)/;
/** With a verb of its own, the summary is a sentence whose first word belongs to the subject. */
const LATER_VERB = /^(?: \S+){0,3} (?:is|are|was|were|should|must|can|cannot|needs?|fails?)\b/;
const CLAUSE = / (?:that|when|if|where|which|why|how) /;

export const imperative: Rule<'message'> = {
  id: 'message/imperative',
  reads: 'message',
  levels: { go: 'note', generic: 'off' },
  summary: 'the summary says "fix", not "fixed" or "fixes"',
  reason: 'The words after the colon complete the sentence "This change modifies Go to ...".',
  bad: 'net/http: fixed the idle timeout',
  good: 'net/http: fix the idle timeout',
  guideline: GUIDELINES.firstLine,
  appliesTo: allBut('merge', 'revert'),
  check({ subject: { line, summary, summaryStart } }) {
    const word = /^[A-Za-z][a-z]+(?= )/.exec(summary)?.[0] ?? '';
    const verb = imperativeOf(word);
    const rest = summary.slice(word.length, 200);
    const isNoun = !word.endsWith('ed') && NOUN_FOLLOWER.test(rest);
    const upToVerb = LATER_VERB.exec(rest)?.[0];
    if (!verb || isNoun || (upToVerb && !CLAUSE.test(upToVerb))) return [];
    // The capital is another rule's business.
    const mended = word.charAt(0) + verb.slice(1);
    return [
      {
        ...at(line, summaryStart),
        message: `'${word}' does not complete the sentence "This change will ...".`,
        hint: `Write '${verb}'.`,
        edits: editLine(line, summaryStart, summaryStart + word.length, mended),
      },
    ];
  },
};
