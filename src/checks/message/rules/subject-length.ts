import { indexBeyond, widthOf } from '../../../model/width.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';

const LONG = 76;
const TOO_LONG = 100;

export const subjectLength: Rule<'message'> = {
  id: 'message/subject-length',
  reads: 'message',
  levels: { go: 'warning', generic: 'warning' },
  errorWhenSet: 'subject-width',
  summary: 'the subject is short',
  reason:
    `Lists of changes cut a subject off at about 72 columns. Over ${LONG} is a note, and over ${TOO_LONG} a ` +
    "warning. A [branch] before it does not count. Where the project sets 'subject-width', anything wider is an error.",
  bad: 'net/http: reset the idle timer after each request so that a busy connection is no longer closed while in use',
  good: 'net/http: reset the idle timer after each request',
  guideline: GUIDELINES.message,
  appliesTo: allBut('merge', 'revert'),
  check({ subject, subjectWidth }) {
    const start = subjectWidth ? 0 : subject.start;
    const title = subject.text.slice(start).trimEnd();
    const width = widthOf(title);
    if (width <= (subjectWidth ?? LONG)) return [];
    const why = subjectWidth ? `this project's subject-width is ${subjectWidth}` : 'lists of changes show about 72';
    return [
      {
        ...at(subject.line, start + indexBeyond(title, subjectWidth ?? 72)),
        message: `The subject is ${width} columns wide, and ${why}.`,
        hint: 'Keep the gist, and move the detail to the body.',
        atMost: width > (subjectWidth ?? TOO_LONG) ? undefined : 'note',
      },
    ];
  },
};
