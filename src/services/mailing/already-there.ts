// Gerrit has answered a push with "no new changes", though the search before it had not shown the commits. The search
// index, or a replica of the server, can be some seconds behind.
import { setTimeout as pause } from 'node:timers/promises';
import { readByChangeId } from '../../gerrit/rest-changes.ts';
import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import { connectGerrit } from '../server/connection.ts';
import { LOOK_UP_DEADLINE_MS } from '../server/look-up.ts';
import type { MailItem } from './item.ts';
import type { MailPlan } from './plan.ts';
import type { MailSelection } from './select.ts';

const PAUSES_MS = [0, 500, 1500];

/** Reads the change that has this commit as a patch set, past the search. */
async function readHolder({ project, stack }: MailSelection, commit: Commit): Promise<Change | undefined> {
  const changeId = changeIdOf(commit.message);
  if (!changeId) return undefined;
  const server = connectGerrit(project);
  const options = { deadlineMs: LOOK_UP_DEADLINE_MS };
  const rest = await server.rest(options);
  for (const pauseMs of PAUSES_MS) {
    await pause(pauseMs);
    const change = await readByChangeId(
      rest,
      { project: server.project, branch: stack.upstream.branch, changeId },
      options,
    );
    if (change?.patchSets.some((patchSet) => patchSet.commit === commit.hash)) return change;
  }
  return undefined;
}

/** The plan with nothing left to upload, if each commit that was to be sent is the newest patch set of its change. */
export async function planIfAlreadyThere(selection: MailSelection, plan: MailPlan): Promise<MailPlan | undefined> {
  const settle = async (item: MailItem): Promise<MailItem> => {
    if (item.action === 'unchanged') return item;
    const change = await readHolder(selection, item.commit).catch(ignoreFailure);
    const isNewest = change?.status === 'open' && change.current.commit === item.commit.hash;
    return isNewest ? { ...item, change, action: 'unchanged' } : item;
  };
  const items = await Promise.all(plan.items.map(settle));
  return items.every(({ action }) => action === 'unchanged') ? { ...plan, items } : undefined;
}
