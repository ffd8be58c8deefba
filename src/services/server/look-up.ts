import type { QueryOptions } from '../../gerrit/server.ts';
import type { Change } from '../../model/change.ts';
import { parseRemoteUrl } from '../../model/remote-url.ts';
import { usesGerrit } from '../hooks/hooks.ts';
import type { Project } from '../project/project.ts';
import { wasMailed } from './mailed.ts';

export const LOOK_UP_DEADLINE_MS = 5000;

/** False for a remote that cannot be a Gerrit, such as a folder or GitHub. */
export function mayAskGerrit(project: Project): boolean {
  const { remote, settings } = project;
  if (!remote || usesGerrit(project) === false) return false;
  return parseRemoteUrl(remote.serverUrl).scheme !== 'other' || /^https?:/.test(settings.value('gerrit') ?? '');
}

/** The server's changes with these ids, for a command that can go on without them. */
export async function lookUpChanges(project: Project, ids: string[], options: QueryOptions = {}): Promise<Change[]> {
  if (ids.length === 0 || !mayAskGerrit(project)) return [];
  const { connectGerrit } = await import('./connection.ts');
  const mayBeAbsent = (id: string): boolean => !wasMailed(project, id);
  return connectGerrit(project).findChanges(ids, { deadlineMs: LOOK_UP_DEADLINE_MS, mayBeAbsent, ...options });
}
