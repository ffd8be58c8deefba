import { conform } from '../../model/conform.ts';
import { GcrError } from '../../model/errors.ts';
import { LIMITS } from '../../model/limits.ts';
import {
  allChangeIds,
  changeIdsOf,
  isFixup,
  newChangeId,
  withChangeId,
  withoutChangeId,
  withTrailer,
} from '../../model/message.ts';
import { fileTooLarge } from '../../system/files.ts';
import { hookStatuses, usesGerrit } from '../hooks/hooks.ts';
import type { Project } from '../project/project.ts';
import { wasMailed } from '../server/mailed.ts';

export interface Lineage {
  /** The message that this one replaces. Its Change-Id lives on. */
  previous?: string;
  /** Make it a new change. */
  newId?: boolean;
}

function chooseId(project: Project, message: string, { previous = '', newId }: Lineage): string | undefined {
  if (newId) return newChangeId();
  const [typed, had] = [allChangeIds(message), allChangeIds(previous)];
  const candidates = typed.length > 0 ? typed : had;
  const kept =
    candidates.find((id) => wasMailed(project, id)) ?? candidates.find((id) => had.includes(id)) ?? candidates[0];
  if (kept) return kept;
  const wish = project.config.get('gerrit.createchangeid');
  if (wish === 'false' || usesGerrit(project) === false) return undefined;
  return isFixup(message) && wish !== 'always' ? undefined : newChangeId();
}

export function requireMessage(message: string): void {
  if (Buffer.byteLength(message) > LIMITS.messageBytes) throw fileTooLarge('the message', LIMITS.messageBytes);
  if (message.includes('\0')) throw new GcrError('the message holds a NUL byte, which git cannot store');
  if (withoutChangeId(message).trim() === '') {
    throw new GcrError('the message is empty, so nothing was changed', {
      next: 'Run the command again and write one.',
    });
  }
}

/** Under gerrit.reviewUrl, Gerrit's own hook knows an id only as a Link, and would add another beside a Change-Id. */
function withId(project: Project, message: string, id: string): string {
  const url = project.config.get('gerrit.reviewurl')?.replace(/\/$/, '');
  if (!url || !hookStatuses(project).some(({ owner }) => owner === 'gerrit')) return withChangeId(message, id);
  const link = `Link: ${url}/id/${id}`;
  const isDone = message.includes(link) && changeIdsOf(message).length === 1 && allChangeIds(message).length === 1;
  return isDone ? message : withTrailer(withoutChangeId(message), link);
}

/** A typed message as it should be committed: in the project's form, and with exactly one Change-Id. */
export function finishMessage(
  project: Project,
  message: string,
  branch: string | undefined,
  lineage: Lineage = {},
): string {
  requireMessage(message);
  const conformed = conform(message, { issueRepo: project.settings.issueRepo, branch });
  const id = chooseId(project, conformed, lineage);
  return id ? withId(project, conformed, id) : conformed;
}
