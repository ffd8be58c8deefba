import { needs, runRules } from '../../checks/policy.ts';
import { type Facts, groupOf } from '../../checks/rule.ts';
import type { Commit } from '../../model/commit.ts';
import type { Finding, Group } from '../../model/finding.ts';
import type { Project } from '../project/project.ts';
import { findToolchain } from './build/toolchain.ts';
import { failsToCompile, STEPS, type StepName, VerdictCache, type Verdicts } from './build/verdicts.ts';
import type { CheckScope, Gap, Inspection, Inspector, Mend } from './inspection.ts';

function stepsFor({ policy }: CheckScope): StepName[] {
  const wanted = (Object.keys(STEPS) as StepName[]).filter((step) => needs(policy, STEPS[step]));
  // Without build/compile, vet is the one to say that a package does not compile.
  return wanted.includes('vet') && !wanted.includes('compile') ? ['compile', ...wanted] : wanted;
}

function judge({ policy }: CheckScope, { hash }: Commit, steps: StepName[], verdicts: Verdicts): Inspection {
  const compiles = needs(policy, 'compileErrors');
  const findings: Finding[] = [];
  const gaps: Gap[] = [];
  for (const step of steps) {
    const kind = step === 'compile' && !compiles ? 'vetOutput' : STEPS[step];
    const { facts = [], gaps: own = [] } = verdicts[step] ?? {};
    findings.push(...runRules(policy, kind, facts as Facts[typeof kind], hash));
    const group: Group = groupOf(policy.find(({ rule }) => rule.reads === kind)?.rule.id ?? 'build');
    // The go group has rules besides these, and where the build group is on, that says what could not be built.
    const isSaid = (gap: Omit<Gap, 'group'>): boolean =>
      group === 'go' && (gap.byChoice || (compiles && gap.status === 'skipped')) === true;
    // A module that does not build cannot be tidied either.
    const isEcho = step === 'tidy' && compiles && failsToCompile(verdicts);
    if (!isEcho) gaps.push(...own.filter((gap) => !isSaid(gap)).map((gap) => ({ ...gap, group })));
  }
  return { findings, gaps };
}

async function inspectCommits(scope: CheckScope, commits: Commit[], steps: StepName[]): Promise<Inspection> {
  const project = scope.workspace as Project;
  const program = await findToolchain(project);
  const cache = program ? new VerdictCache(project, program) : undefined;
  const deadline = scope.budgetSeconds > 0 ? Date.now() + scope.budgetSeconds * 1000 : undefined;
  const progress = project.context.dialog.progress('Building the change');
  const parts: Inspection[] = [];
  let isIdle = true;
  try {
    for (const commit of commits) {
      const verdicts = cache?.get(commit) ?? {};
      const missing = steps.filter((step) => !verdicts[step]);
      if (missing.length > 0) {
        const { runSteps } = await import('./build/steps.ts');
        await runSteps({ scope, project, program, deadline, show: progress.update }, commit, missing, verdicts);
        cache?.set(commit, verdicts);
      }
      isIdle &&= steps.every((step) => verdicts[step]?.gaps.some(({ byChoice }) => byChoice));
      parts.push(judge(scope, commit, steps, verdicts));
    }
  } finally {
    progress.done();
  }
  // A commit or a step with no Go code to look at does not keep the others from passing.
  const gaps = parts.flatMap((part) => part.gaps).filter(({ byChoice }) => isIdle || !byChoice);
  return { findings: parts.flatMap(({ findings }) => findings), gaps };
}

export const inspector: Inspector = {
  async inspect(scope) {
    const { subject } = scope;
    if (subject.kind === 'commits') return inspectCommits(scope, subject.commits, stepsFor(scope));
    return (await import('./build/vet-files.ts')).vetFiles(scope);
  },

  async mend(scope) {
    const { subject } = scope;
    const steps = stepsFor(scope).filter((step) => step === 'tidy' || step === 'generate');
    const mends = new Map<string, Mend>();
    if (subject.kind !== 'commits' || steps.length === 0) return mends;
    for (const { commit = '', path, replacement } of (await inspectCommits(scope, subject.commits, steps)).findings) {
      if (path && replacement)
        mends.set(commit, { blobs: [...(mends.get(commit)?.blobs ?? []), { path, ...replacement }] });
    }
    return mends;
  },
};
