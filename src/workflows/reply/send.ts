// Publishes drafts without a mail.
import { postReview, publishing } from '../../gerrit/actions.ts';
import { readDrafts } from '../../gerrit/comments.ts';
import { readCommit } from '../../git/commits.ts';
import type { Change } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { type Comment, WHOLE_CHANGE_PATH } from '../../model/threads.ts';
import { counted } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { overtakenReplies, threadsResolvedBy } from '../../services/review/overtaken-replies.ts';
import { findTargets } from '../../services/review/target.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { fetchPatchSets } from '../../services/server/fetch.ts';
import {
  clearReplies,
  describeHeld,
  hasPromisedEdits,
  heldAdvice,
  ownDraftsOf,
  replyStates,
} from '../../services/server/reply-marks.ts';

export interface Sending {
  /** Leaves the drafts that gcr did not write. */
  onlyOwn: boolean;
  /** A message on the top change. */
  message?: string;
}

interface Drafts {
  change: Change;
  own: Comment[];
  /** Written or reworked in the browser, or in another clone. */
  foreign: Comment[];
}

/** A "Done" is true only once the newest patch set has its edits. */
async function requireEditsMailed(project: Project, change: Change): Promise<void> {
  if (!hasPromisedEdits(project, change.number)) return;
  await fetchPatchSets(project, [change.current]);
  const commit = await readCommit(project.git, change.current.commit);
  const [held] = (await replyStates(project, [{ change, commit }])).held;
  if (held) throw new GcrError('nothing was sent', { why: describeHeld(held), next: heldAdvice(held) });
}

async function draftsOn(project: Project, change: Change): Promise<Drafts> {
  const drafts = await readDrafts(await connectGerrit(project).rest(), change);
  const isOwn = ownDraftsOf(project, change.number);
  return { change, own: drafts.filter(isOwn), foreign: drafts.filter((draft) => !isOwn(draft)) };
}

async function refuseOvertaken(project: Project, { change, own }: Drafts): Promise<void> {
  const hold = overtakenReplies(change, await threadsResolvedBy(await connectGerrit(project).rest(), change, own));
  if (hold) throw hold;
}

function describeDraft({ path, line, message }: Comment): string {
  const place = path === WHOLE_CHANGE_PATH ? 'the whole change' : `${path}${line ? `:${line}` : ''}`;
  return `  ${place}: ${message.replaceAll('\n', '\n    ')}`;
}

function describeForeign({ change, foreign }: Drafts): string {
  return `Change ${change.number} has ${counted(foreign.length, 'draft')} written elsewhere`;
}

async function confirmForeign({ context: { dialog, dryRun } }: Project, all: Drafts[]): Promise<boolean> {
  for (const drafts of all)
    dialog.say([`${describeForeign(drafts)}:`, ...drafts.foreign.map(describeDraft)].join('\n'));
  return all.length === 0 || dryRun || dialog.confirm('Publish what was written elsewhere too?', !dialog.canAsk);
}

/** Publishes the drafts of each change as one notification. Returns how many went, for each change that had any. */
export async function sendReplies(
  project: Project,
  typed: string | undefined,
  { onlyOwn, message }: Sending,
): Promise<{ url: string; count: number }[]> {
  const [targets, rest] = await Promise.all([findTargets(project, typed), connectGerrit(project).rest()]);
  for (const { change } of targets) await requireEditsMailed(project, change);
  const all = await Promise.all(targets.map(({ change }) => draftsOn(project, change)));
  await Promise.all(all.map((drafts) => refuseOvertaken(project, drafts)));
  const withForeign = all.filter(({ foreign }) => foreign.length > 0);
  const sendsForeign = !onlyOwn && (await confirmForeign(project, withForeign));
  const sent: { url: string; count: number }[] = [];
  for (const { change, own, foreign } of all) {
    const ids = [...own, ...(sendsForeign ? foreign : [])].map(({ id }) => id);
    const note = change === all.at(-1)?.change ? message : undefined;
    if (ids.length === 0 && !note) continue;
    await postReview(rest, change, { ...publishing(ids), message: note });
    clearReplies(project, change.number);
    sent.push({ url: change.url, count: ids.length + (note ? 1 : 0) });
  }
  for (const drafts of sendsForeign ? [] : withForeign) {
    const command = `gcr reply --send --change ${drafts.change.number}`;
    project.context.dialog.say(`${describeForeign(drafts)}, left unsent; '${command}' publishes drafts.`);
  }
  return sent;
}
