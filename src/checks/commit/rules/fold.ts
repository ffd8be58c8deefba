import type { Rule } from '../../rule.ts';

export const fold: Rule<'afterthought'> = {
  id: 'commit/fold',
  reads: 'afterthought',
  levels: { go: 'error', generic: 'warning' },
  summary: 'an addition to a mailed change is amended into it',
  reason:
    'On Gerrit each commit is a review of its own, so a commit that only completes the one below would open a second ' +
    'review. Its message is neither judged nor mended. The examples are subjects above a mailed change.',
  bad: 'oops, forgot a file',
  good: 'net/url: add JoinPath',
  guideline: 'https://go.dev/doc/contribute#revise',
  check: ({ target }) => [
    {
      message: `This looks like an addition to ${target}, which is mailed. As it is, it would open a second review.`,
      hint: "Run 'gcr mail --fold'. If it is a change of its own, describe it with 'gcr reword'.",
    },
  ],
};
