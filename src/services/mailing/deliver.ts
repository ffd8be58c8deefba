import { type ChangeSettings, pushTarget } from '../../gerrit/push-options.ts';
import type { PushReply } from '../../gerrit/push-reply.ts';
import { updateRefs } from '../../git/refs.ts';
import { afresh } from '../../git/trees.ts';
import { notePush } from '../../journal/journal.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError, ignoreFailure, reasonOf } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { mailedTag, mailedVersions } from '../server/mailed.ts';
import { updatesToRecord } from '../server/records.ts';
import { hasReplies } from '../server/reply-marks.ts';
import { type CommitEdit, rewriteStack } from '../stack/rewrite.ts';
import { workOf } from '../stack/stack.ts';
import type { MailItem } from './item.ts';
import type { MailPlan } from './plan.ts';
import { LostReply, NothingNew, push } from './push.ts';
import type { MailSelection } from './select.ts';

export interface Delivery {
  settings: ChangeSettings;
  pushOptions: string[];
  verify: boolean;
}

export interface MailedChange extends MailItem {
  url: string | undefined;
  number: number | undefined;
}

export interface Delivered {
  changes: MailedChange[];
  /** What else the server said. */
  remarks: string[];
  /** Whether an unchanged change had its reviewers, topic or the like set, or its replies sent. */
  settingsApplied: boolean;
  repliesSent?: boolean;
}

function addsIds(edits: Map<string, CommitEdit>): boolean {
  return [...edits.values()].some(({ message }) => message !== undefined);
}

/** The branch moves before the push, so that an id can never be on the server and not here. */
async function rewritten(selection: MailSelection, edits: Map<string, CommitEdit>): Promise<MailSelection> {
  if (edits.size === 0) return selection;
  const command = addsIds(edits) ? 'mail (adding Change-Ids)' : 'mail (committing afresh)';
  const { project, stack } = await rewriteStack(selection.project, selection.stack, edits, command);
  return { project, stack, commits: stack.commits.slice(0, selection.commits.length) };
}

async function remember({ project, stack, commits }: MailSelection, changes: MailedChange[]): Promise<void> {
  const records = changes.flatMap(({ commit, number = 0 }) => {
    const changeId = changeIdOf(commit.message);
    return changeId ? [{ changeId, number, target: stack.upstream.branch, base: commit.hash }] : [];
  });
  const top = commits.at(-1)?.hash;
  const tag = project.head.branch && top ? [{ name: mailedTag(project.head.branch), to: top }] : [];
  await updateRefs(project.git, [...tag, ...(await updatesToRecord(project, records))], 'mail');
}

/** Whether the branch has mailed another version of its top commit. */
async function hasMailedOther({ project, stack }: MailSelection, top: Commit): Promise<boolean> {
  const versions = await mailedVersions(project, workOf(project, stack), changeIdOf(top.message) ?? '');
  return versions.some(({ hash }) => hash !== top.hash);
}

/** After a broken connection, asks the server whether the push arrived. It is never just sent again. */
async function recoverReply(project: Project, commits: Commit[], error: LostReply): Promise<PushReply> {
  const changes = await lookUpChanges(project, changeIdsIn(commits)).catch(ignoreFailure);
  const arrived = commits.flatMap(({ hash }) => changes?.find(({ current }) => current.commit === hash) ?? []);
  if (arrived.length < commits.length) {
    throw new GcrError(error.message, {
      why: error.why,
      next: "Run 'gcr mail' again; it first looks at what arrived.",
    });
  }
  const uploads = arrived.map(({ url, number, current }) => ({ url, number, isNew: current.number === 1 }));
  return { uploads, rejection: undefined, remarks: ['The connection broke, but the upload had arrived.'] };
}

/** The server has the commits after all: as the newest patch sets, or HEAD as an older one. */
async function afterNothingNew(
  selection: MailSelection,
  plan: MailPlan,
  delivery: Delivery,
  refusal: NothingNew,
): Promise<Delivered> {
  const settled = await (await import('./already-there.ts')).planIfAlreadyThere(selection, plan);
  if (settled) return deliverUnchanged(selection, settled, delivery);
  const top = selection.commits.at(-1) as Commit;
  if (!(await hasMailedOther(selection, top))) throw refusal;
  return upload(selection, { ...plan, edits: new Map([[top.hash, afresh(1)]]) }, delivery);
}

/** The guard saw no change where the push found one: an anonymous search leaves out what needs an account. */
function warnOfUnguarded({ context }: Project, { items }: MailPlan, changes: MailedChange[]): void {
  for (const [at, { action, number }] of changes.entries()) {
    if (action !== 'update' || items[at]?.action !== 'new') continue;
    context.dialog.warn(
      `the overwrite guard could not run on change ${number}, which Gerrit did not show to gcr. ` +
        "Look whether its previous patch set was someone else's. 'gcr doctor' tells whether gcr is signed in.",
    );
  }
}

async function upload(planned: MailSelection, plan: MailPlan, delivery: Delivery): Promise<Delivered> {
  const selection = await rewritten(planned, plan.edits);
  const { project, stack, commits } = selection;
  const top = commits.at(-1) as Commit;
  const target = pushTarget(stack.upstream.branch, delivery.settings);
  const sent = commits.filter((_, at) => plan.items[at]?.action !== 'unchanged');
  let reply: PushReply;
  try {
    reply = await push(project, {
      commit: top.hash,
      ref: target.ref,
      options: [...target.options, ...delivery.pushOptions],
      verify: delivery.verify,
    });
  } catch (error) {
    if (error instanceof NothingNew && plan.edits.size === 0) return afterNothingNew(selection, plan, delivery, error);
    if (!(error instanceof LostReply)) {
      const isRewritten = stack.head !== planned.stack.head;
      if (isRewritten && !project.context.signal.aborted) await (await import('../stack/undoing.ts')).undoLast(project);
      throw error;
    }
    reply = await recoverReply(project, sent, error);
  }
  if (stack.head !== planned.stack.head) {
    const afreshNews = 'That commit was an older patch set, so it was committed afresh: Gerrit takes no commit twice.';
    project.context.dialog.say(addsIds(plan.edits) ? 'Added the missing Change-Id.' : afreshNews);
  }
  notePush(project, 'mail');

  // The server lists the uploads in order, and leaves out the commits that it already had, which are the lowest.
  const firstUploaded = commits.length - reply.uploads.length;
  const changes = plan.items.map((item, at): MailedChange => {
    const commit = commits[at] ?? item.commit;
    const uploaded = reply.uploads[at - firstUploaded];
    if (uploaded) return { ...item, commit, ...uploaded, action: uploaded.isNew ? 'new' : 'update' };
    const action = item.action === 'unknown' && reply.uploads.length > 0 ? 'unchanged' : item.action;
    return { ...item, commit, action, url: item.change?.url, number: item.change?.number };
  });
  warnOfUnguarded(project, plan, changes);
  await remember(selection, changes);
  return { changes, remarks: reply.remarks, settingsApplied: false };
}

function hasAny({ reviewers, cc, hashtags, labels, ...single }: ChangeSettings): boolean {
  return (
    [reviewers, cc, hashtags, labels].some((list) => list.length > 0) ||
    Object.values(single).some((value) => value !== undefined)
  );
}

/** Push options reach only what a push uploads, so changes that have no new commit are served over REST. */
async function applyToUnchanged(project: Project, items: MailItem[], settings: ChangeSettings): Promise<boolean> {
  const own = items.filter((item) => item === items.at(-1) || !item.theirs);
  const due = own.flatMap(({ change }) => (change?.status === 'open' ? [change] : []));
  if (due.length === 0 || !hasAny(settings)) return false;
  const [{ applySettings }, rest] = await Promise.all([
    import('../../gerrit/actions.ts'),
    connectGerrit(project).rest(),
  ]);
  for (const change of due) {
    const dropped = await applySettings(rest, change, settings);
    if (dropped.length > 0 && !project.context.dryRun) {
      throw new GcrError(`Gerrit did not take the vote on ${dropped.join(', ')}`, {
        why: 'This project has no such label, or no such value for it.',
        next: "Run 'gcr mail' without that vote.",
      });
    }
  }
  notePush(project, 'mail');
  return true;
}

async function deliverUnchanged(selection: MailSelection, { items }: MailPlan, delivery: Delivery): Promise<Delivered> {
  const settingsApplied = await applyToUnchanged(selection.project, items, delivery.settings);
  const changes = items.map((item) => ({ ...item, url: item.change?.url, number: item.change?.number }));
  await remember(selection, changes);
  return { changes, remarks: [], settingsApplied };
}

/** Carries a plan out: rewrites what must be, pushes, and records what was mailed. */
export async function deliver(selection: MailSelection, plan: MailPlan, delivery: Delivery): Promise<Delivered> {
  const { project } = selection;
  const isUnchanged = plan.items.every(({ action }) => action === 'unchanged');
  const delivered = await (isUnchanged ? deliverUnchanged : upload)(selection, plan, delivery);
  const answered = delivered.changes.flatMap(({ change, commit }) =>
    change?.status === 'open' && hasReplies(project, change.number) ? [{ change, commit }] : [],
  );
  if (answered.length === 0) return delivered;
  const repliesSent = await (await import('./replies.ts')).publishReplies(project, answered).catch((error) => {
    project.context.dialog.warn(`your replies were not sent (${reasonOf(error)}); run 'gcr reply --send'.`);
    return false;
  });
  return { ...delivered, settingsApplied: delivered.settingsApplied || repliesSent, repliesSent };
}
