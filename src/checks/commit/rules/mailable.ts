import type { Rule } from '../../rule.ts';

export const mailable: Rule<'refusals'> = {
  id: 'commit/mailable',
  reads: 'refusals',
  levels: { go: 'error', generic: 'error' },
  summary: 'gcr mail would not refuse the commit',
  reason:
    'gcr mail refuses an empty, fixup or DO NOT MAIL commit, a merge, a shared Change-Id, conflict markers, a built ' +
    'program and what an editor left behind. This rule says so beforehand; turning it off does not change mail.',
  bad: 'net/url/url.go\nnet/url/url.go.orig',
  good: 'net/url/url.go',
  guideline: 'https://go.dev/doc/contribute#make_branch',
  check: (refusals) => refusals,
};
