import type { Project } from '../../services/project/project.ts';
import { replaceMessages } from '../../services/stack/rewrite.ts';
import { withTable } from './message-table.ts';
import type { BenchPlan } from './plan.ts';

export { INSTALL_BENCHSTAT } from './benchstat.ts';
export { describePlan, measure } from './measure.ts';
export { type BenchOptions, planBench } from './plan.ts';

export function amendWithTable(project: Project, { stack, commit }: BenchPlan, table: string): Promise<void> {
  return replaceMessages(project, stack, new Map([[commit.hash, withTable(commit.message, table)]]), 'bench');
}
