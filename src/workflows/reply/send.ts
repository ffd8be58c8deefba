// Publishes drafts without a mail.

import { postReview, publishing } from '../../gerrit/actions.ts';
import { readDrafts } from '../../gerrit/comments.ts';
import type { Change } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { type Comment, WHOLE_CHANGE_PATH } from '../../model/threads.ts';
import { counted } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { overtakenReplies, threadsResolvedBy } from '../../services/review/overtaken-replies.ts';
import { findTargets, type ReviewTarget, requireMeantChange } from '../../services/review/target.ts';
import { awaitingFixes } from '../../services/review/unmailed-fixes.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { readPatchSet } from '../../services/server/relations.ts';
import {
  clearReplies,
  describeHeld,
  type HeldReplies,
  hasPromisedEdits,
  heldAdvice,
  ownDraftsOf,
  replyStates,
} from '../../services/server/reply-marks.ts';

export interface Sending {
  /** The threads that this command has just answered. With any, the drafts that gcr did not write are left. */
  answered: string[];
  /** A message on the top change. */
  message?: string;
}

interface Drafts extends ReviewTarget {
  own: Comment[];
  /** Written or reworked in the browser, or in another clone. */
  foreign: Comment[];
}

function nothingSent(held: HeldReplies): GcrError {
  return new GcrError('nothing was sent', { why: describeHeld(held), next: heldAdvice(held) });
}

/** A "Done" is true only once the newest patch set has its edits. */
async function requireEditsMailed(project: Project, change: Change): Promise<void> {
  if (!hasPromisedEdits(project, change.number)) return;
  const commit = await readPatchSet(project, change.current);
  const [held] = (await replyStates(project, [{ change, commit }])).held;
  if (held) throw nothingSent(held);
}

async function draftsOn(project: Project, { change, commit }: ReviewTarget): Promise<Drafts> {
  const drafts = await readDrafts(await connectGerrit(project).rest(), change);
  const isOwn = ownDraftsOf(project, change.number);
  return { change, commit, own: drafts.filter(isOwn), foreign: drafts.filter((draft) => !isOwn(draft)) };
}

/** To answer a thread and send at once is the user's word that its reply is to go. */
async function refuseUntrue(project: Project, drafts: Drafts, answered: string[]): Promise<void> {
  const { change, own } = drafts;
  const resolved = await threadsResolvedBy(await connectGerrit(project).rest(), change, own);
  const overtaken = overtakenReplies(change, resolved);
  if (overtaken) throw overtaken;
  if (resolved.length === 0) return;
  const held = await awaitingFixes(project, drafts, resolved, await readPatchSet(project, change.current));
  if (!held) return;
  if (!held.handles.every((handle) => answered.includes(handle))) throw nothingSent(held);
  project.context.dialog.warn(`change ${change.number} does not have your edit to ${held.paths.join(', ')} yet.`);
}

function describeDraft({ path, line, message }: Comment): string {
  const place = path === WHOLE_CHANGE_PATH ? 'the whole change' : `${path}${line ? `:${line}` : ''}`;
  return `  ${place}: ${message.replaceAll('\n', '\n    ')}`;
}

function describeForeign({ change, foreign }: Drafts): string {
  return `Change ${change.number} has ${counted(foreign.length, 'draft')} written elsewhere`;
}

/** Without a terminal, only a bare --send is the user's word for them. */
async function confirmForeign(
  { context: { dialog, dryRun } }: Project,
  all: Drafts[],
  { answered, message }: Sending,
): Promise<boolean> {
  if (answered.length > 0 || (message && !dialog.hasTerminal)) return false;
  for (const drafts of all)
    dialog.say([`${describeForeign(drafts)}:`, ...drafts.foreign.map(describeDraft)].join('\n'));
  return all.length === 0 || dryRun || dialog.confirm('Publish what was written elsewhere too?', !dialog.hasTerminal);
}

async function requireMeantTop(project: Project, typed: string | undefined, top?: ReviewTarget): Promise<void> {
  if (top && typed === undefined)
    await requireMeantChange(project, top, `reply --change ${top.change.number} --send -m TEXT`);
}

function mentionUnsent(project: Project, all: Drafts[]): void {
  for (const drafts of all) {
    const command = `gcr reply --send --change ${drafts.change.number}`;
    project.context.dialog.say(`${describeForeign(drafts)}, left unsent; '${command}' publishes drafts.`);
  }
}

/** Publishes the drafts of each change as one notification. Returns how many went, for each change that had any. */
export async function sendReplies(
  project: Project,
  typed: string | undefined,
  { answered, message }: Sending,
): Promise<{ url: string; count: number }[]> {
  const [targets, rest] = await Promise.all([findTargets(project, typed), connectGerrit(project).rest()]);
  if (message) await requireMeantTop(project, typed, targets.at(-1));
  for (const { change } of targets) await requireEditsMailed(project, change);
  const all = await Promise.all(targets.map((target) => draftsOn(project, target)));
  for (const drafts of all) await refuseUntrue(project, drafts, answered);
  const withForeign = all.filter(({ foreign }) => foreign.length > 0);
  const sendsForeign = await confirmForeign(project, withForeign, { answered, message });
  const sent: { url: string; count: number }[] = [];
  for (const { change, own, foreign } of all) {
    const ids = [...own, ...(sendsForeign ? foreign : [])].map(({ id }) => id);
    const note = change === all.at(-1)?.change ? message : undefined;
    if (ids.length === 0 && !note) continue;
    await postReview(rest, change, { ...publishing(ids), message: note });
    clearReplies(project, change.number);
    sent.push({ url: change.url, count: ids.length + (note ? 1 : 0) });
  }
  if (!sendsForeign) mentionUnsent(project, withForeign);
  return sent;
}
