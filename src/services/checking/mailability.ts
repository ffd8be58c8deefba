// Asks the guards of `gcr mail` beforehand, so that `check` and `mail` cannot disagree.

import type { Refusal } from '../../checks/commit/facts.ts';
import { needs, runRules } from '../../checks/policy.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError, ignoreFailure, orError } from '../../model/errors.ts';
import type { Finding } from '../../model/finding.ts';
import { refuseMarkedCommits, refuseUnfinishedCommits, refuseUnwantedFiles } from '../mailing/guards.ts';
import { refuseSharedIds } from '../mailing/identity.ts';
import type { Project } from '../project/project.ts';
import { refuseSeveralIds } from '../server/ambiguous-ids.ts';
import { refuseWrongUpstream } from '../server/other-branches.ts';
import { readStack, type Stack } from '../stack/stack.ts';
import { findAfterthoughts } from './afterthoughts.ts';
import type { CheckScope, Commits, Inspector } from './inspection.ts';

type Guard = () => void | Promise<void>;

async function errorsOf(guards: Guard[]): Promise<GcrError[]> {
  const outcomes = await Promise.all(guards.map((guard) => orError((async () => guard())())));
  return outcomes.filter((outcome) => outcome instanceof GcrError);
}

function asRefusal({ message, next }: GcrError): Refusal {
  return {
    message: `gcr mail would refuse this: ${message.replace(/^cannot mail \w+: /, '')}.`,
    hint: next.join('\n'),
  };
}

async function refusedFiles(project: Project, commit: Commit): Promise<Refusal[]> {
  const ask = (files: Commit['files']): Promise<GcrError[]> =>
    errorsOf([() => refuseUnwantedFiles(project, [{ ...commit, files }], [])]);
  if ((await ask(commit.files)).length === 0) return [];
  const refusals = commit.files.map(async (file) =>
    (await ask([file])).map(({ message, why, next }) => ({
      path: file.path,
      message: `gcr mail would refuse this: ${(why ?? message).replace(`${file.path}: `, '')}.`,
      hint: next.join('\n'),
    })),
  );
  return (await Promise.all(refusals)).flat();
}

function guardsFor(project: Project, stack: Stack, commits: Commit[], commit: Commit): Guard[] {
  const own: Guard[] = [() => refuseUnfinishedCommits(stack, [commit]), () => refuseMarkedCommits([commit])];
  const ofStack: Guard[] = [
    () => refuseSeveralIds(project, commits, []),
    () => refuseSharedIds(commits, []),
    () => refuseWrongUpstream(project, stack),
  ];
  return commit === commits.at(-1) ? [...own, ...ofStack] : own;
}

async function findRefusals({ workspace, policy }: CheckScope, { commits, pending }: Commits): Promise<Finding[]> {
  if (!needs(policy, 'refusals')) return [];
  const project = workspace as Project;
  const stack = pending ? await readStack(project).catch(ignoreFailure) : undefined;
  const findings: Finding[] = [];
  for (const commit of commits) {
    const errors = stack ? await errorsOf(guardsFor(project, stack, commits, commit)) : [];
    const refusals = [...errors.map(asRefusal), ...(await refusedFiles(project, commit))];
    findings.push(...runRules(policy, 'refusals', refusals, commit.hash));
  }
  return findings;
}

export const inspector: Inspector = {
  async inspect(scope) {
    const subject = scope.subject as Commits;
    const [refusals, afterthoughts] = await Promise.all([findRefusals(scope, subject), findAfterthoughts(scope)]);
    const folds = subject.commits.flatMap(({ hash }) => {
      const target = afterthoughts.get(hash);
      return target ? runRules(scope.policy, 'afterthought', { target: describeCommit(target) }, hash) : [];
    });
    return { findings: [...refusals, ...folds], gaps: [] };
  },
};
