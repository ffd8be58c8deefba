import { branchPrefixFor } from '../../../model/message.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';

export const subjectPattern: Rule<'message'> = {
  id: 'message/subject-pattern',
  reads: 'message',
  levels: { go: 'error', generic: 'error' },
  summary: "the subject has the project's own form",
  reason:
    'A project can give the form of its subjects as a pattern, which the whole line must match. Without the setting ' +
    "the rule finds nothing. The examples are for 'subject-pattern: [\\w/-]+: [a-z]+ the .*'.",
  bad: 'net/http: fix idle timeout',
  good: 'net/http: fix the idle timeout',
  guideline: GUIDELINES.git,
  appliesTo: allBut('merge', 'revert'),
  check({ subject: { line, tag, start }, subjectPattern: pattern }) {
    const title = line.text.trimEnd();
    // An empty subject is message/subject-vague's, and gcr's own hook puts the name of a release branch in front.
    if (!pattern || title === '' || pattern.matches(title)) return [];
    if (tag && branchPrefixFor(tag) && pattern.matches(title.slice(start))) return [];
    return [
      {
        ...at(line),
        message: `The subject does not match this project's subject-pattern (${pattern.source}).`,
        hint: `Make the whole line match ${pattern.text}\n'git log --oneline' shows how others wrote theirs.`,
      },
    ];
  },
};
