import { join } from 'node:path';
import { isDirty, readStatus } from '../../git/status.ts';
import { describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError, reasonOf } from '../../model/errors.ts';
import { counted, shellQuote } from '../../model/words.ts';
import type { Progress } from '../../services/project/context.ts';
import { findInstalledTool } from '../../services/project/go-tools.ts';
import type { Project } from '../../services/project/project.ts';
import { withScratchFolder } from '../../system/scratch.ts';
import { compare, offerBenchstat, saveSamples } from './benchstat.ts';
import { type Binary, buildPackage } from './binaries.ts';
import { type Checkouts, isGoRepository, layOut, requireGo } from './checkouts.ts';
import { type Contention, profileContention } from './contention.ts';
import type { BenchPlan } from './plan.ts';
import { runInterleaved, testFlags } from './runs.ts';

export interface Measurement {
  /** What benchstat printed. Undefined when it is missing or failed. */
  table?: string;
  /** The files that keep the raw results, when there is no table. */
  rawResults?: string[];
  contention?: Contention;
}

/** For -n. */
export function describeBenchPlan({ commit, parent, folders, options }: BenchPlan): string[] {
  return [
    ...folders.map((folder) => `build the tests of ${folder} at ${shortHash(parent)} and at ${shortHash(commit.hash)}`),
    `run each ${counted(options.count, 'time')} with ${testFlags(options).map(shellQuote).join(' ')}`,
    'compare the results with benchstat',
    ...(options.contention ? ['profile the locks of both sides'] : []),
    ...(options.amend ? ['put the table in the commit message'] : []),
  ];
}

async function warnOfBlindSpots(project: Project, { commit }: BenchPlan): Promise<void> {
  const { dialog } = project.context;
  if (isDirty(await readStatus(project.git)))
    dialog.warn("edits that are not committed are not measured; 'gcr change -a' adds them to the change.");
  const isToolchain = (path: string): boolean => /^src\/cmd\/(?:compile|link|asm|internal)\//.test(path);
  if (isGoRepository(project) && commit.files.some(({ path }) => isToolchain(path)))
    dialog.warn(
      'both sides are built by the same compiler and linker, so a change in the code they emit will not show.',
    );
}

async function buildAll(checkouts: Checkouts, plan: BenchPlan, progress: Progress): Promise<Binary[][]> {
  const packages: Binary[][] = [];
  for (const folder of plan.folders) {
    progress.update(`Building ${folder}`);
    packages.push(await buildPackage(checkouts, plan, folder));
  }
  if (packages.flat().length > 0) return packages;
  throw new GcrError('no benchmark builds on this platform', {
    next: "For build tags, run 'GOFLAGS=-tags=TAG gcr bench'.",
  });
}

export async function measure(project: Project, plan: BenchPlan): Promise<Measurement> {
  const { dialog } = project.context;
  const go = await requireGo(project);
  await offerBenchstat(project, go);
  await warnOfBlindSpots(project, plan);
  dialog.say(`Comparing ${describeCommit(plan.commit)} with its parent.`);
  // The samples took minutes to gather, so no later failure may lose them.
  const warn = (error: unknown): undefined => void dialog.warn(reasonOf(error));
  const progress = dialog.progress('Building and running the benchmarks');
  try {
    return await withScratchFolder(async (scratch) => {
      const checkouts = await layOut(project, plan, go, scratch);
      const packages = await buildAll(checkouts, plan, progress);
      const { output, binaries } = await runInterleaved(checkouts, packages, plan.options, progress);
      const contention = plan.options.contention
        ? await profileContention(checkouts, binaries, plan.options, progress).catch(warn)
        : undefined;
      const benchstat = await findInstalledTool(project.context, project.root, 'benchstat');
      const table = benchstat && (await compare(checkouts, benchstat, output).catch(warn));
      if (table) return { table, contention };
      return {
        rawResults: saveSamples(join(project.gitDir, 'gcr', 'bench', shortHash(plan.commit.hash)), output),
        contention,
      };
    });
  } finally {
    progress.done();
  }
}
