import type { Change, PatchSet } from '../../model/change.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { type ChangeRecord, recordsOf, updatesToForget, updatesToRecord } from '../server/records.ts';
import { updatesOfChoice } from '../server/target.ts';
import { BRANCH_FLAG } from '../stack/upstream.ts';
import type { SyncPlan } from './plan.ts';
import type { SyncState } from './state.ts';

function recordOf({ changeId, number, branch }: Change, base: PatchSet): ChangeRecord {
  return { changeId, number, target: branch, base: base.commit };
}

/** A change that was followed to another branch may be moved again. */
function recordsOfFollowed({ work, relations, takenIn }: SyncPlan): ChangeRecord[] {
  if (work.upstream.source !== BRANCH_FLAG) return [];
  return relations
    .filter((relation) => !takenIn.includes(relation))
    .flatMap(({ change, base }) => (change?.status === 'open' && base ? [recordOf(change, base)] : []));
}

/** --branch with no change there to follow makes all of the work a copy for that branch, free to open changes. */
async function leftForOtherBranch(project: Project, { work, relations }: SyncPlan): Promise<string[]> {
  if (work.upstream.source !== BRANCH_FLAG || relations.some(({ change }) => change)) return [];
  const records = await recordsOf(project, work.name);
  return records.filter(({ target }) => target !== work.upstream.branch).map(({ changeId }) => changeId);
}

export async function recordsAfter(project: Project, plan: SyncPlan): Promise<SyncState['records']> {
  const newest = [...plan.takenIn.flatMap(({ change }) => change ?? []), ...plan.added];
  const taken = [...newest.map((change) => recordOf(change, change.current)), ...recordsOfFollowed(plan)];
  const gone = [...changeIdsIn([...plan.merged, ...plan.dropped]), ...(await leftForOtherBranch(project, plan))];
  const updates = [
    ...(await updatesToRecord(project, taken)),
    ...(await updatesToForget(project, gone)),
    ...(await updatesOfChoice(project)),
  ];
  return updates.map(({ name, to }) => [name, to]);
}
