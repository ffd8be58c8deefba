import { stageTracked } from '../../git/staging.ts';
import { readStatus, refuseConflicts } from '../../git/status.ts';
import { GcrError } from '../../model/errors.ts';
import { counted, listed } from '../../model/words.ts';
import { type HookOptions, treeAfterHooks } from '../../services/hooks/other-hooks.ts';
import { exclusively } from '../../services/project/lock.ts';
import type { Project } from '../../services/project/project.ts';
import { absorbEdits } from '../../services/stack/absorb.ts';
import { type AbsorbPlan, describeAbsorbed, planAbsorb } from '../../services/stack/absorb-plan.ts';
import { scopeOfSuggestions } from '../../services/stack/absorb-suggestions.ts';
import { noPendingChange, readStack } from '../../services/stack/stack.ts';
import { checkFormatting } from './commit.ts';
import { passOverStaleSubmodules } from './staging.ts';

function byHand({ all }: HookOptions): string {
  const change = all ? 'gcr change -a' : 'gcr change';
  return `'${change} --into REV' to name the commit, or '${change} --new' to start another.`;
}

function describeLeft({ left }: AbsorbPlan): string {
  return listed(left.map(({ place, reason }) => `  ${place}: ${reason}`));
}

function nothingToAbsorb(plan: AbsorbPlan, options: HookOptions): GcrError {
  if (plan.left.length > 0)
    return new GcrError('no edit belongs to just one pending commit, so nothing was changed', {
      why: describeLeft(plan),
      next: `Run ${byHand(options)}`,
    });
  return new GcrError('there are no staged edits to absorb', {
    next: "Stage some with 'git add', or run 'gcr change -a --absorb'.",
  });
}

/** `gcr change --absorb`. */
export function absorb(opened: Project, options: HookOptions): Promise<void> {
  return exclusively(opened, async (project) => {
    const { git, context } = project;
    const [stack, status] = await Promise.all([readStack(project), readStatus(git)]);
    if (stack.commits.length === 0) throw noPendingChange(stack);
    refuseConflicts(status);
    const all = options.all && (await passOverStaleSubmodules(project));
    await checkFormatting(project, stack.head, { ...options, all });
    const tree = await treeAfterHooks(project, { ...options, all });
    const plan = await planAbsorb(git, stack, tree, await scopeOfSuggestions(project, stack));
    if (plan.edits.length === 0) throw nothingToAbsorb(plan, options);
    context.dialog.say(describeAbsorbed(stack, plan));
    if (plan.left.length > 0) context.dialog.say(`Left staged\n${describeLeft(plan)}`);
    if (context.dryRun) return;
    await absorbEdits(project, stack, plan, async () => (all ? stageTracked(git) : undefined));
    context.dialog.say(`Absorbed ${counted(plan.edits.length, 'edit')}; 'gcr undo' takes that back.`);
    if (plan.left.length > 0) context.dialog.say(`For the rest: run ${byHand({})}`);
  });
}
