import type { Rule } from '../../rule.ts';
import { allBut, at, editLine, GUIDELINES } from '../facts.ts';

export const subjectPeriod: Rule<'message'> = {
  id: 'message/subject-period',
  reads: 'message',
  levels: { go: 'warning', generic: 'off' },
  summary: 'the subject has no final period',
  reason: 'The subject is a title, not a sentence.',
  bad: 'net/http: fix the idle timeout.',
  good: 'net/http: fix the idle timeout',
  guideline: GUIDELINES.message,
  appliesTo: allBut('merge', 'revert'),
  check({ subject: { line, summary, summaryStart } }) {
    // The dots of "./..." and "etc." belong to the word.
    if (!/[.。]$/.test(summary) || /(?:\.\.\.|\betc\.|\/\.|\s\.\.)$/.test(summary.slice(-5))) return [];
    let end = summary.length;
    while (/[.。\s]/.test(summary[end - 1] ?? '')) end--;
    if (end === 0) return [];
    return [
      {
        ...at(line, summaryStart + summary.length - 1),
        message: 'The subject ends with a period, but it is a title.',
        hint: 'Delete the period.',
        edits: editLine(line, summaryStart + end, line.text.length, ''),
      },
    ];
  },
};
