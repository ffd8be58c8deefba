// Gathers what the next step of a change depends on.
import { readRights } from '../../gerrit/rights.ts';
import type { Change, Rights } from '../../model/change.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { type Situation, turnsOnRights } from '../../model/next-step.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';
import { LOOK_UP_DEADLINE_MS } from '../server/look-up.ts';
import { hasReplies } from '../server/reply-marks.ts';
import { findUser } from './news.ts';

async function rightsOn(project: Project, changes: Change[]): Promise<Map<number, Rights> | undefined> {
  if (changes.length === 0) return undefined;
  const options = { deadlineMs: LOOK_UP_DEADLINE_MS };
  return readRights(await connectGerrit(project).rest(options), changes, options);
}

/** At most two requests for all of them. `wantsRights` chooses the changes whose rights are worth asking for. */
export async function readSituations<Entry extends Pick<Situation, 'change' | 'local'>>(
  project: Project,
  entries: Entry[],
  wantsRights = turnsOnRights,
): Promise<(Entry & Situation)[]> {
  const changes = entries.flatMap(({ change }) => change ?? []);
  const [user, rights] = await Promise.all([
    findUser(project, changes),
    rightsOn(project, changes.filter(wantsRights)).catch(ignoreFailure),
  ]);
  return entries.map((entry) => {
    const { change } = entry;
    return {
      ...entry,
      user,
      rights: change && rights?.get(change.number),
      hasUnsentReplies: change && hasReplies(project, change.number),
      isElsewhere: change && change.project !== connectGerrit(project).project,
    };
  });
}
