import { branchPrefixFor } from '../../../model/message.ts';
import type { Rule } from '../../rule.ts';
import { at, editLine } from '../facts.ts';

export const branchPrefix: Rule<'message'> = {
  id: 'message/branch-prefix',
  reads: 'message',
  levels: { go: 'error', generic: 'off' },
  summary: 'a release or dev branch is named in brackets',
  reason:
    'On release-branch.* and dev.* every subject starts with the name of the branch, so that nobody takes the ' +
    'change for one on the main branch. The examples are for release-branch.go1.24.',
  bad: 'net/http: fix the idle timeout',
  good: '[release-branch.go1.24] net/http: fix the idle timeout',
  guideline: 'https://go.dev/wiki/MinorReleases',
  check({ subject: { line, tag, start, text }, branch }) {
    if (branch === undefined || tag === branch || text.trim() === '') return [];
    const wanted = branchPrefixFor(branch);
    if (tag !== undefined && branchPrefixFor(tag)) {
      // A backport that sits on the main branch is more likely misplaced than misnamed, so that is not mended.
      return [
        {
          ...at(line),
          message: `The subject names ${tag}, but the change is for ${branch}.`,
          hint: `${wanted ? `Write '${wanted.trim()}'` : `Delete '[${tag}]'`}, or move the change to that branch.`,
          edits: wanted ? editLine(line, 0, start, wanted) : undefined,
          atMost: wanted ? undefined : 'warning',
        },
      ];
    }
    if (!wanted) return [];
    return [
      {
        ...at(line),
        message: `A change for ${branch} names the branch at the start of its subject.`,
        hint: `Start the subject with '${wanted}'.`,
        edits: editLine(line, 0, tag === undefined ? start : 0, wanted),
      },
    ];
  },
};
