import { dirname } from 'node:path';
import { GoCommand } from '../../../go/command.ts';
import { isLaterGo } from '../../../go/module.ts';
import { INSTALL_GO } from '../../../go/toolchain.ts';
import type { Commit } from '../../../model/commit.ts';
import { reasonOf } from '../../../model/errors.ts';
import { ProcessTimeout } from '../../../system/process.ts';
import type { Project } from '../../project/project.ts';
import { isGoItself } from '../../server/mirror.ts';
import type { Placement } from '../code/source.ts';
import type { CheckScope, Gap } from '../inspection.ts';
import { findNewerApi, staticcheckPackages, vetPackages } from './analysing.ts';
import { withBuildTree } from './build-tree.ts';
import { CommitBuild, type StepResult } from './commit-build.ts';
import { compileTouched, compileWider } from './compiling.ts';
import { generate, tidyModules } from './rewriting.ts';
import { testPackages } from './testing.ts';
import { readTouched, type Touched } from './touched.ts';
import { failsToCompile, type StepName, type Verdicts } from './verdicts.ts';

const RUNNERS: Record<StepName, (build: CommitBuild, result: StepResult<never>) => Promise<void>> = {
  compile: compileTouched,
  newerApi: findNewerApi,
  vet: vetPackages,
  tidy: tidyModules,
  importers: compileWider,
  staticcheck: staticcheckPackages,
  generate,
  test: testPackages,
};

/**
 * What finds most in least time comes first. The steps of one stage run side by side. They follow the compiler, since
 * each would otherwise compile the same packages again.
 */
const STAGES: StepName[][] = [
  ['compile'],
  ['tidy'],
  ['newerApi', 'vet', 'staticcheck', 'importers'],
  ['generate'],
  ['test'],
];

/** These read the copy and never ask for the parent. */
const ANALYSERS: StepName[] = ['vet', 'staticcheck'];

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
    await RUNNERS[step](build, result);
  } catch (error) {
    result.gaps.push({ status: 'unknown', reason: error instanceof ProcessTimeout ? outOfTime(run) : reasonOf(error) });
  }
  return result;
}

async function runStage(run: BuildRun, build: CommitBuild, stage: StepName[], verdicts: Verdicts): Promise<void> {
  const steps = stage.filter((step) => !NEEDS_COMPILED_CODE.includes(step) || !failsToCompile(verdicts));
  if (steps.length > 0) await build.copy.checkOut(build.commit.hash);
  await Promise.all(
    steps.map(async (step) => {
      const running = runStep(run, build, step);
      if (ANALYSERS.includes(step)) build.keepCopyUntil(running);
      verdicts[step] = await running;
    }),
  );
}

/** Leaves out the modules that ask for a later Go than `version`, and says why. */
function withinReach(touched: Touched, version: string): { reachable: Touched; reason: string | undefined } {
  const fits = ({ module }: Placement): boolean => !isLaterGo(module.goVersion, version);
  const { packages, modules, workspaceModules } = touched;
  const newer = [...packages, ...modules, ...workspaceModules].find((one) => !fits(one));
  return {
    reachable: {
      ...touched,
      packages: packages.filter(fits),
      modules: modules.filter(fits),
      workspaceModules: workspaceModules.filter(fits),
    },
    reason: newer && `${newer.top}go.mod asks for Go ${newer.module.goVersion}, and yours is ${version}. ${INSTALL_GO}`,
  };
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
  // A generator may read a file that lies in no package.
  const runsCode = steps.includes('generate') || (steps.includes('test') && touched.packages.length > 0);
  if (!hasCode && !runsCode && touched.modules.length + touched.workspaceModules.length === 0)
    return settle('skipped', stray ?? NO_GO_CODE, !stray);
  if (!program) return settle('skipped', missingToolchain(project));

  const go = new GoCommand(project.context, program, { offline: scope.offline, deadline });
  await withBuildTree(project, go, async (copy) => {
    await copy.checkOut(commit.hash);
    const host = await go.readHost(dirname(copy.folder));
    const { reachable, reason } = withinReach(touched, host.version);
    const build = new CommitBuild(project, commit, reachable, copy, host, show);
    for (const stage of STAGES)
      await runStage(
        run,
        build,
        stage.filter((step) => steps.includes(step)),
        verdicts,
      );
    if (reason) for (const step of steps) verdicts[step]?.gaps.push({ status: 'skipped', reason });
    if (stray && steps.includes('compile')) verdicts.compile?.gaps.push({ status: 'skipped', reason: stray });
  }).catch((error) => settle('unknown', error instanceof ProcessTimeout ? outOfTime(run) : reasonOf(error)));
}
