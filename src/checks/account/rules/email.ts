import type { Problem } from '../../../model/finding.ts';
import { shellQuote } from '../../../model/words.ts';
import type { Rule } from '../../rule.ts';
import type { EmailFacts, StrayAddress } from '../facts.ts';

const CONSEQUENCES: Record<StrayAddress['refused'], string> = {
  yes: 'so Gerrit will refuse the commit',
  perhaps: 'so Gerrit will refuse the commit unless the project allows other addresses',
  no: 'so the commit will not be credited to you',
};

function hintFor(email: string, mendable: boolean, { replacement, misconfigured, settingsUrl }: EmailFacts): string {
  if (!mendable) return "Ask the author to mail it, or the project's owners for the Forge Author right.";
  const register = `register ${email} ${settingsUrl ? `at ${settingsUrl}` : "under Gerrit's settings"}`;
  if (!replacement) return `Commit with an address of your account, or ${register}`;
  const configure = misconfigured ? `'git config user.email ${shellQuote(replacement)}' and ` : '';
  return `Run ${configure}'gcr check --fix'${configure ? '' : ` to use ${replacement}`}.\nOr ${register}`;
}

export const email: Rule<'addresses'> = {
  id: 'account/email',
  reads: 'addresses',
  levels: { go: 'error', generic: 'error' },
  summary: "the commit's addresses belong to your Gerrit account",
  reason:
    'Gerrit refuses a commit whose committer is not an address of the account that pushes it, and some projects ' +
    'hold the author to the same. It is the most common reason for a first mail to fail.',
  bad: 'Account:   ann@example.com\nCommitter: ann@laptop.local',
  good: 'Account:   ann@example.com\nCommitter: ann@example.com',
  guideline: 'https://go.dev/doc/contribute#google_account',
  check(facts) {
    const { strays, replacement } = facts;
    // The same wrong address as author and committer is one mistake.
    return [...new Set(strays.map((stray) => stray.email))].map((address): Problem => {
      const uses = strays.filter((stray) => stray.email === address);
      const refused = (['yes', 'perhaps'] as const).find((level) => uses.some((use) => use.refused === level)) ?? 'no';
      const mendable = uses.every((use) => use.mendable);
      const roles = uses.map(({ role }) => role).join(' and ');
      return {
        message: `The ${roles} address ${address || '(empty)'} is not on your Gerrit account, ${CONSEQUENCES[refused]}.`,
        hint: hintFor(address, mendable, facts),
        suggestion: mendable ? replacement : undefined,
        fixable: mendable && replacement !== undefined,
        atMost: refused === 'yes' ? undefined : 'warning',
      };
    });
  },
};
