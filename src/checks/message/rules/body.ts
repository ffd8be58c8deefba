import { widthOf } from '../../../model/width.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';
import { isTrivial } from '../text/trivial.ts';

const SHORTEST = 24;

export const body: Rule<'message'> = {
  id: 'message/body',
  reads: 'message',
  levels: { go: 'note', generic: 'off' },
  summary: 'the body explains the change in sentences',
  reason:
    'The diff shows what changed; only the message can say why. A change to typos, comments, documents, examples ' +
    'or links needs no body.',
  bad: 'net/http: fix the idle timeout',
  good: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request.',
  guideline: GUIDELINES.body,
  appliesTo: allBut('merge', 'revert', 'automated'),
  check({ subject, body: lines }) {
    if (subject.summary === '' || isTrivial(subject)) return [];
    const content = lines.filter(({ kind }) => kind !== 'blank' && kind !== 'trailer' && kind !== 'issue');
    const text = content.map((line) => line.text).join('\n');
    const place = at(content[0] ?? subject.line);
    if (widthOf(text) < SHORTEST) {
      const message = `The body is ${text ? 'very short' : 'empty'}, so a reviewer must guess the reason for the change.`;
      return [{ ...place, message, hint: 'Below a blank line, say what was wrong and how this helps.' }];
    }
    if (/[.?!:]["')]?(?:\s|$)|[。？！]/.test(text)) return [];
    return [{ ...place, message: 'The body has no complete sentence.', hint: 'Write sentences, with their periods.' }];
  },
};
