import { dirname } from 'node:path';
import { GoCommand } from '../../../go/command.ts';
import { minorOf } from '../../../go/module.ts';
import { INSTALL_GO } from '../../../go/toolchain.ts';
import type { Commit } from '../../../model/commit.ts';
import { reasonOf } from '../../../model/errors.ts';
import { ProcessTimeout } from '../../../system/process.ts';
import type { Project } from '../../project/project.ts';
import { isGoItself } from '../../server/mirror.ts';
import type { CheckScope, Gap } from '../inspection.ts';
import { findNewerApi, staticcheck, vet } from './analysing.ts';
import { withBuildTree } from './build-tree.ts';
import { CommitBuild, type StepResult } from './commit-build.ts';
import { compileTouched, compileWider } from './compiling.ts';
import { generate, tidy } from './rewriting.ts';
import { test } from './testing.ts';
import { readTouched, type Touched } from './touched.ts';
import { failsToCompile, type StepName, type Verdicts } from './verdicts.ts';

const RUNNERS: Record<StepName, (build: CommitBuild, result: StepResult<never>) => Promise<void>> = {
  compile: compileTouched,
  newerApi: findNewerApi,
  vet,
  tidy,
  importers: compileWider,
  staticcheck,
  generate,
  test,
};

/** These would only repeat the compiler. */
const NEEDS_COMPILED_CODE: StepName[] = ['importers', 'test'];

export interface BuildRun {
  scope: CheckScope;
  project: Project;
  program: string | undefined;
  /** As Date.now() gives it. */
  deadline: number | undefined;
  show(doing: string, fraction?: number): void;
}

const NO_GO_CODE = 'no Go code changed';

function missingToolchain({ root, context }: Project): string {
  if (!isGoItself(root)) return `go was not found. ${INSTALL_GO}`;
  return `this checkout of Go is not built. Run ${context.platform === 'win32' ? 'make.bat' : './make.bash'} in src.`;
}

function outOfTime({ scope }: BuildRun): string {
  const flags = `${scope.mayRun.test ? ' --test' : ''}${scope.mayRun.generate ? ' --generate' : ''}`;
  return `it took more than ${scope.budgetSeconds} s. Run 'gcr check${flags} --budget 0' to do it all.`;
}

async function runStep(run: BuildRun, build: CommitBuild, step: StepName): Promise<StepResult<never>> {
  const result: StepResult<never> = { facts: [], gaps: [] };
  try {
    if (build.copy.go.msLeft !== undefined && build.copy.go.msLeft <= 0) throw new ProcessTimeout('the time is up');
    await build.copy.checkOut(build.commit.hash);
    await RUNNERS[step](build, result);
  } catch (error) {
    result.gaps.push({ status: 'unknown', reason: error instanceof ProcessTimeout ? outOfTime(run) : reasonOf(error) });
  }
  return result;
}

function tooOld({ packages, modules }: Touched, release: number): string | undefined {
  const newer = [...packages, ...modules].find(({ module }) => minorOf(module.goVersion) > release);
  return newer && `${newer.top}go.mod asks for Go ${newer.module.goVersion}, and yours is 1.${release}. ${INSTALL_GO}`;
}

/** Adds the verdict of each of `steps` to `verdicts`. */
export async function runSteps(run: BuildRun, commit: Commit, steps: StepName[], verdicts: Verdicts): Promise<void> {
  const { scope, project, program, deadline, show } = run;
  const settle = (status: Gap['status'], reason: string, byChoice = false): void => {
    for (const step of steps) verdicts[step] ??= { facts: [], gaps: [{ status, reason, byChoice }] };
  };
  if (deadline && Date.now() > deadline) return settle('unknown', outOfTime(run));
  const touched = await readTouched(project, commit);
  const stray = touched.strays[0] && `there is no go.mod above ${touched.strays[0]}`;
  const hasCode = touched.packages.some(
    ({ sources, data }) => sources.length > 0 || data.some(({ status }) => status === 'deleted'),
  );
  const runsCode = (steps.includes('test') || steps.includes('generate')) && touched.packages.length > 0;
  if (!hasCode && !runsCode && touched.modules.length === 0) return settle('skipped', stray ?? NO_GO_CODE, !stray);
  if (!program) return settle('skipped', missingToolchain(project));

  const go = new GoCommand(project.context, program, { offline: scope.offline, deadline });
  await withBuildTree(project, go, async (copy) => {
    await copy.checkOut(commit.hash);
    const host = await go.readHost(dirname(copy.folder));
    const reason = tooOld(touched, host.release);
    if (reason) return settle('skipped', reason);
    const build = new CommitBuild(project, commit, touched, copy, host, show);
    for (const step of steps) {
      if (!NEEDS_COMPILED_CODE.includes(step) || !failsToCompile(verdicts))
        verdicts[step] = await runStep(run, build, step);
    }
    if (stray && steps.includes('compile')) verdicts.compile?.gaps.push({ status: 'skipped', reason: stray });
  }).catch((error) => settle('unknown', error instanceof ProcessTimeout ? outOfTime(run) : reasonOf(error)));
}
