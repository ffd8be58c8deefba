import { needs, runRules } from '../../checks/policy.ts';
import { Deadline } from '../../gerrit/deadline.ts';
import { SignInError } from '../../gerrit/errors.ts';
import { ignoreFailure, reasonOf } from '../../model/errors.ts';
import type { Finding } from '../../model/finding.ts';
import { isProject } from '../project/project.ts';
import { AccessCache } from '../server/access-cache.ts';
import { onlyGitSignsIn } from '../server/connection.ts';
import { askPushAccess, MAY_PUSH } from '../server/push-access.ts';
import { type AddressSurvey, findStrayAddresses } from './addresses.ts';
import { type CheckScope, type Gap, type Inspector, type Mend, NETWORK_DEADLINE_MS } from './inspection.ts';

function surveyOf({ workspace: project, branch = 'main' }: CheckScope): AddressSurvey | undefined {
  if (!isProject(project) || !project.remote) return undefined;
  const deadline = new Deadline({ deadlineMs: NETWORK_DEADLINE_MS });
  return { project, branch, cache: new AccessCache(project), deadline };
}

async function checkAgreement({ policy }: CheckScope, { project, cache, deadline }: AddressSurvey): Promise<Finding[]> {
  return cache.passed(MAY_PUSH) ? [] : runRules(policy, 'pushAccess', await askPushAccess(project, deadline));
}

async function checkAddresses({ subject, policy }: CheckScope, survey: AddressSurvey): Promise<Finding[] | string> {
  if (subject.kind !== 'commits' || !subject.pending) return 'it applies only to pending commits';
  const found = await findStrayAddresses(survey, subject.commits);
  return [...found].flatMap(([hash, facts]) => runRules(policy, 'addresses', facts, hash));
}

/** Each gives its findings, or the reason why it does not apply. */
const CHECKS = [
  ['cla', 'pushAccess', checkAgreement],
  ['account', 'addresses', checkAddresses],
] as const;

export const inspector: Inspector = {
  async inspect(scope) {
    const survey = surveyOf(scope);
    const outcomes = CHECKS.filter(([, kind]) => needs(scope.policy, kind)).map(
      async ([group, , check]): Promise<Finding[] | Gap> => {
        try {
          const outcome = survey ? await check(scope, survey) : 'this repository has no remote';
          return typeof outcome === 'string' ? { group, status: 'skipped', reason: outcome } : outcome;
        } catch (error) {
          if (survey && onlyGitSignsIn(survey.project, error)) {
            return { group, status: 'skipped', reason: "git's remote helper signs in for git alone" };
          }
          const advice = error instanceof SignInError ? " Run 'gcr setup'." : '';
          return { group, status: 'unknown', reason: reasonOf(error) + advice };
        }
      },
    );
    const results = (await Promise.all(outcomes)).flat();
    return {
      findings: results.filter((result) => 'rule' in result),
      gaps: results.filter((result) => 'group' in result),
    };
  },

  async mend(scope) {
    const { subject, policy } = scope;
    const survey = surveyOf(scope);
    const mends = new Map<string, Mend>();
    if (!survey || subject.kind !== 'commits' || !subject.pending || !needs(policy, 'addresses')) return mends;
    // What cannot be asked now is left as it is; the inspection reports why.
    const found = await findStrayAddresses(survey, subject.commits).catch(ignoreFailure);
    for (const [hash, { strays, replacement }] of found ?? []) {
      const mended = (role: string): string | undefined =>
        strays.some((stray) => stray.role === role && stray.mendable) ? replacement : undefined;
      const [authorEmail, committerEmail] = [mended('author'), mended('committer')];
      if (authorEmail || committerEmail) mends.set(hash, { authorEmail, committerEmail });
    }
    return mends;
  },
};
