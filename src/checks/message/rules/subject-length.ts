import { indexBeyond, widthOf } from '../../../model/width.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';

const LONG = 76;
const TOO_LONG = 100;

export const subjectLength: Rule<'message'> = {
  id: 'message/subject-length',
  reads: 'message',
  levels: { go: 'warning', generic: 'warning' },
  summary: 'the subject is short',
  reason:
    `Lists of changes cut a subject off at about 72 columns. Over ${LONG} is a note, and over ${TOO_LONG} a ` +
    'warning. A [branch] before it does not count.',
  bad: 'net/http: reset the idle timer after each request so that a busy connection is no longer closed while in use',
  good: 'net/http: reset the idle timer after each request',
  guideline: GUIDELINES.message,
  appliesTo: allBut('merge', 'revert'),
  check({ subject: { line, start } }) {
    const title = line.text.slice(start).trimEnd();
    const width = widthOf(title);
    if (width <= LONG) return [];
    return [
      {
        ...at(line, start + indexBeyond(title, 72)),
        message: `The subject is ${width} columns wide, and lists of changes show about 72.`,
        hint: 'Keep the gist, and move the detail to the body.',
        atMost: width > TOO_LONG ? undefined : 'note',
      },
    ];
  },
};
