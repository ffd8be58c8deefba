import { relative } from 'node:path';
import { shellQuote } from '../../model/words.ts';
import { installCommand } from '../../services/project/go-tools.ts';
import type { Project } from '../../services/project/project.ts';
import { replaceMessages } from '../../services/stack/rewrite.ts';
import { describeBenchPlan, type Measurement, measure } from './measure.ts';
import { withTable } from './message-table.ts';
import { type BenchOptions, planBench } from './plan.ts';

export type { BenchOptions };

/** Measures, shows the results, and only then amends. Returns whether all that was asked for was done. */
export async function bench(
  project: Project,
  options: BenchOptions,
  show: (results: Measurement) => void,
): Promise<boolean> {
  const { context } = project;
  const plan = await planBench(project, options);
  if (context.dryRun) {
    for (const step of describeBenchPlan(plan)) context.trace(step);
    return true;
  }
  const results = await measure(project, plan);
  show(results);
  const { table, rawResults = [], contention } = results;
  if (!table) {
    const files = rawResults.map((path) => shellQuote(relative(context.cwd, path))).join(' ');
    context.dialog.say(
      `There is no table without benchstat${options.amend ? ', so the commit message is unchanged' : ''}. ` +
        `The raw results are kept. To compare them:\n  ${installCommand('benchstat')}\n  benchstat ${files}`,
    );
  } else if (options.amend) {
    const { stack, commit } = plan;
    await replaceMessages(project, stack, new Map([[commit.hash, withTable(commit.message, table)]]), 'bench');
    context.dialog.say("The table is in the commit message; 'gcr undo' takes it out again.");
  }
  return !(options.amend && !table) && !(options.contention && !contention);
}
