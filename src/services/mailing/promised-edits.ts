// Before a mail: offers to amend with the uncommitted edits that waiting replies call done.

import { snapshotTree } from '../../git/checkout.ts';
import { resetIndex } from '../../git/staging.ts';
import { readStatus } from '../../git/status.ts';
import { isMadeIn } from '../../model/applied-edit.ts';
import type { Change } from '../../model/change.ts';
import { isMerge } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import { treeAfterHooks } from '../hooks/other-hooks.ts';
import { requireSameHead } from '../project/lock.ts';
import { promisedEdits, replyStates } from '../server/reply-marks.ts';
import { absorbEdits } from '../stack/absorb.ts';
import { type AbsorbScope, describeAbsorbed, planAbsorb } from '../stack/absorb-plan.ts';
import { readStack } from '../stack/stack.ts';
import type { MailSelection } from './select.ts';

/** Returns the selection as it then is. */
export async function offerPromisedEdits(
  selection: MailSelection,
  known: Change[],
  verify: boolean | undefined,
): Promise<MailSelection> {
  const { project, stack, commits } = selection;
  const { git, context } = project;
  const versions = commits.flatMap((commit) =>
    known
      .filter(({ changeId, branch }) => changeId === changeIdOf(commit.message) && branch === stack.upstream.branch)
      .map((change) => ({ change, commit })),
  );
  const { held } = await replyStates(project, versions);
  if (held.length === 0 || stack.commits.some(isMerge) || (await readStatus(git)).staged.length > 0) return selection;
  const fallback = held.length === 1 ? versions.find(({ change }) => change === held[0]?.change)?.commit : undefined;
  const promises = held.flatMap(({ change }) => promisedEdits(project, change.number));
  const scope: AbsorbScope = {
    paths: held.flatMap(({ paths }) => paths),
    takes: (path, before, after) =>
      promises.some(
        (edit) => edit.paths[0] === path && !isMadeIn(String(before), edit) && isMadeIn(String(after), edit),
      ),
    fallbackFor: () => fallback,
  };
  const plan = await planAbsorb(git, stack, await snapshotTree(project, { all: true }), scope);
  if (plan.edits.length === 0) return selection;
  context.dialog.say(`Your replies call edits done that are not committed yet.\n${describeAbsorbed(stack, plan)}`);
  if (!(await context.dialog.confirm('Add these edits before mailing?', true))) return selection;
  await requireSameHead(project);
  await treeAfterHooks(project, { all: true, verify });
  const amended = await absorbEdits(project, stack, plan, (tree) => resetIndex(git, tree));
  const after = await readStack(amended, stack.upstream);
  return { ...selection, project: amended, stack: after, commits: after.commits.slice(0, commits.length) };
}
