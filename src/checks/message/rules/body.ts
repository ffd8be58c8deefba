import { widthOf } from '../../../model/width.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';
import { isTrivial } from '../triviality.ts';

const SHORTEST = 24;
const SENTENCE_END = /[.?!:]["')]?(?:\s|$)|[。？！]/;

export const body: Rule<'message'> = {
  id: 'message/body',
  reads: 'message',
  levels: { go: 'note', generic: 'off' },
  summary: 'the body explains the change in sentences',
  reason:
    'The diff shows what changed; only the message can say why. One whose diff touches only comments, documents, ' +
    'examples or white space needs no body.',
  bad: 'net/http: fix the idle timeout',
  good: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request.',
  guideline: GUIDELINES.body,
  appliesTo: allBut('merge', 'revert', 'automated'),
  check(facts) {
    const { subject, body: lines } = facts;
    if (subject.summary === '') return [];
    const content = lines.filter(({ kind }) => kind !== 'blank' && kind !== 'trailer' && kind !== 'issue');
    const text = content.map((line) => line.text).join('\n');
    const isShort = widthOf(text) < SHORTEST;
    if ((!isShort && SENTENCE_END.test(text)) || isTrivial(facts)) return [];
    const place = at(content[0] ?? subject.line);
    if (isShort) {
      const message = `The body is ${text ? 'very short' : 'empty'}, so a reviewer must guess the reason for the change.`;
      return [{ ...place, message, hint: 'Below a blank line, say what was wrong and how this helps.' }];
    }
    return [{ ...place, message: 'The body has no complete sentence.', hint: 'Write sentences, with their periods.' }];
  },
};
