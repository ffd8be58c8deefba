import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';

const SAYS_NOTHING = /^(?:(?:update|create|fix) \S+\.go|update|updates|fix|fixes|changes|wip|misc)\.?$/i;

export const subjectVague: Rule<'message'> = {
  id: 'message/subject-vague',
  reads: 'message',
  levels: { go: 'error', generic: 'error' },
  summary: 'the subject says what changes',
  reason:
    'The subject is all that most people read of a change. An empty one is an error; one that only names a file, ' +
    'or says "fix", is a note.',
  bad: 'net/http:',
  good: 'net/http: fix the idle timeout',
  guideline: GUIDELINES.firstLine,
  appliesTo: allBut('merge', 'revert'),
  check({ subject: { line, prefix, summary, summaryStart } }) {
    const hint = 'Say in a few words what the change does.';
    if (summary === '') {
      const message = line.text.trim() === '' ? 'The message is empty.' : 'The subject has no summary.';
      return [{ ...at(line, summaryStart), message, hint }];
    }
    // Without a prefix, message/prefix has already spoken of this subject.
    if (prefix === undefined || !SAYS_NOTHING.test(summary)) return [];
    return [{ ...at(line, summaryStart), message: 'The subject does not say what changes.', hint, atMost: 'note' }];
  },
};
