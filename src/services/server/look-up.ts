import type { GerritServer, QueryOptions } from '../../gerrit/server.ts';
import type { Change } from '../../model/change.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { parseRemoteUrl } from '../../model/remote-url.ts';
import { usesGerrit } from '../hooks/hooks.ts';
import type { Project } from '../project/project.ts';
import { wasMailed } from './mailed.ts';
import { allRecords } from './records.ts';

export const LOOK_UP_DEADLINE_MS = 5000;
const MOST_DIRECT_READS = 10;

/** False for a remote that cannot be a Gerrit, such as a folder or GitHub. */
export function mayAskGerrit(project: Project): boolean {
  const { remote, settings } = project;
  if (!remote || usesGerrit(project) === false) return false;
  return parseRemoteUrl(remote.serverUrl).scheme !== 'other' || /^https?:/.test(settings.value('gerrit') ?? '');
}

/** The search can lag behind an upload, so a change whose number is on record is read by that. */
async function readPastSearch(
  project: Project,
  server: GerritServer,
  ids: string[],
  options: QueryOptions,
): Promise<Change[]> {
  const records = allRecords(project).filter(({ changeId, number }) => number > 0 && ids.includes(changeId));
  const numbers = [...new Set(records.map(({ number }) => number))].slice(0, MOST_DIRECT_READS);
  const changes = await Promise.all(
    numbers.map((number) => server.refresh({ project: server.project, number }, options).catch(ignoreFailure)),
  );
  return changes.flatMap((change) => (change && ids.includes(change.changeId) ? [change] : []));
}

/** The server's changes with these ids, for a command that can go on without them. */
export async function lookUpChanges(project: Project, ids: string[], options: QueryOptions = {}): Promise<Change[]> {
  if (ids.length === 0 || !mayAskGerrit(project)) return [];
  const { connectGerrit } = await import('./connection.ts');
  const mayBeAbsent = (id: string): boolean => !wasMailed(project, id);
  const server = connectGerrit(project);
  const query = { deadlineMs: LOOK_UP_DEADLINE_MS, mayBeAbsent, ...options };
  const found = await server.findChanges(ids, query);
  const missing = ids.filter((id) => !found.some(({ changeId }) => changeId === id));
  return [...found, ...(await readPastSearch(project, server, missing, query))];
}

/** Adds to `found` what git can see of the other changes on record: they may be private, or the API out of reach. */
export async function withUnseenChanges(project: Project, ids: string[], found: Change[]): Promise<Change[]> {
  const missing = ids.filter((id) => !found.some(({ changeId }) => changeId === id));
  const records = allRecords(project).filter(({ changeId, number }) => number > 0 && missing.includes(changeId));
  if (records.length === 0) return found;
  const unseen = new Map(records.map((record) => [record.number, record])).values();
  const { changeFromRefs } = await import('./from-refs.ts');
  const changes = [...found];
  // One at a time, since git may ask for a password.
  for (const record of unseen) {
    const change = await changeFromRefs(project, record);
    if (change) changes.push(change);
  }
  return changes;
}

/** The ids that were mailed from here, but that an anonymous search did not find: Gerrit hides them without a word. */
export async function hiddenIds(project: Project, ids: string[], found: Change[]): Promise<string[]> {
  const missing = ids.filter((id) => !found.some(({ changeId }) => changeId === id) && wasMailed(project, id));
  if (missing.length === 0) return [];
  const { connectGerrit, resolveRemote } = await import('./connection.ts');
  if (parseRemoteUrl((await resolveRemote(project)).serverUrl).scheme === 'ssh') return [];
  return (await connectGerrit(project).self({ deadlineMs: LOOK_UP_DEADLINE_MS })) ? [] : missing;
}

/** For a command that would otherwise call such a change not mailed. */
export async function refuseHidden(project: Project, ids: string[], found: Change[]): Promise<void> {
  if ((await hiddenIds(project, ids, found)).length === 0) return;
  throw new GcrError('this change was mailed, but Gerrit does not show it to gcr, which is not signed in', {
    next: "Run 'gcr setup' to store a password.",
  });
}
