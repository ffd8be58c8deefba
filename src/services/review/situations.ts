// Gathers what the next step of a change depends on.
import { readRights } from '../../gerrit/rights.ts';
import type { Account, Change, Rights } from '../../model/change.ts';
import { ignoreFailure } from '../../model/errors.ts';
import type { LocalCommit } from '../../model/local-step.ts';
import { type Situation, turnsOnRights } from '../../model/next-step.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';
import { LOOK_UP_DEADLINE_MS } from '../server/look-up.ts';
import { hasReplies, replyStates } from '../server/reply-marks.ts';
import { findUser } from './news.ts';

/** Who the user is to the server, and what they may do on each change, by number. */
export interface Viewer {
  user: Account;
  rights: Map<number, Rights> | undefined;
}

async function rightsOn(project: Project, changes: Change[]): Promise<Viewer['rights']> {
  if (changes.length === 0) return undefined;
  const options = { deadlineMs: LOOK_UP_DEADLINE_MS };
  return readRights(await connectGerrit(project).rest(options), changes, options);
}

/** At most two requests, side by side. `wantsRights` chooses the changes whose rights are worth asking for. */
export async function readViewer(project: Project, changes: Change[], wantsRights = turnsOnRights): Promise<Viewer> {
  const [user, rights] = await Promise.all([
    findUser(project, changes),
    rightsOn(project, changes.filter(wantsRights)).catch(ignoreFailure),
  ]);
  return { user, rights };
}

async function repliesOn(project: Project, change: Change, local?: LocalCommit): Promise<Situation['replies']> {
  if (!hasReplies(project, change.number)) return undefined;
  if (!local) return 'unsent';
  const states = await replyStates(project, [{ change, commit: local.relation.commit }]).catch(ignoreFailure);
  return states?.held.length ? 'held' : 'unsent';
}

export async function situationOf(
  project: Project,
  { user, rights }: Viewer,
  change: Change | undefined,
  local?: LocalCommit,
): Promise<Situation> {
  if (!change) return { change, local, user };
  return {
    change,
    local,
    user,
    rights: rights?.get(change.number),
    replies: await repliesOn(project, change, local),
    isElsewhere: change.project !== connectGerrit(project).project,
  };
}
