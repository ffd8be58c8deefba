import { describeUnsigned, HOW_TO_GET_ACCESS, howToSign } from '../../../model/push-access.ts';
import type { Rule } from '../../rule.ts';

export const signed: Rule<'pushAccess'> = {
  id: 'cla/signed',
  reads: 'pushAccess',
  levels: { go: 'error', generic: 'error' },
  summary: 'your account has signed the agreement and may push',
  reason:
    'A project that requires a contributor agreement takes no change from an account without one, and git shows ' +
    'the refusal as a bare 403. gcr opens a push, sends nothing, and reads the answer.',
  bad: 'No Contributor Agreement on file for user Ann Author <ann@example.com> (id=1000001)',
  good: 'Gerrit accepts the opening of a push.',
  guideline: 'https://go.dev/doc/contribute#cla',
  check(access) {
    if (access.state === 'unsigned') {
      const message = `${describeUnsigned(access)}, so Gerrit will refuse the push.`;
      return [{ message, hint: howToSign(access) }];
    }
    if (access.state !== 'refused') return [];
    return [{ message: `The server will refuse any push from you: ${access.reason}`, hint: HOW_TO_GET_ACCESS }];
  },
};
