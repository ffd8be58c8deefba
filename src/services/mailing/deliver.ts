import { type ChangeSettings, pushTarget } from '../../gerrit/push-options.ts';
import type { PushReply } from '../../gerrit/push-reply.ts';
import { updateRefs } from '../../git/refs.ts';
import { notePush } from '../../journal/journal.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { mailedRecord, mailedTag } from '../server/mailed.ts';
import { clearReplies, hasReplies } from '../server/reply-marks.ts';
import { type CommitEdit, rewriteStack } from '../stack/rewrite.ts';
import { afresh, type MailItem, type MailPlan } from './plan.ts';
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

async function remember(project: Project, branch: string, commits: Commit[], top: Commit): Promise<void> {
  const records = commits.flatMap(({ hash, message }) => {
    const id = changeIdOf(message);
    return id ? [{ name: mailedRecord(branch, id), to: hash }] : [];
  });
  const tag = project.head.branch ? [{ name: mailedTag(project.head.branch), to: top.hash }] : [];
  await updateRefs(project.git, [...tag, ...records], 'mail');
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

async function upload(
  planned: MailSelection,
  plan: MailPlan,
  delivery: Delivery,
  publishDrafts: boolean,
): Promise<Delivered> {
  const selection = await rewritten(planned, plan.edits);
  const { project, stack, commits } = selection;
  const top = commits.at(-1) as Commit;
  const target = pushTarget(stack.upstream.branch, delivery.settings, publishDrafts);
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
    // Without the server's answer, this refusal is the only sign that HEAD is an older patch set.
    const record = project.refs.get(mailedRecord(stack.upstream.branch, changeIdOf(top.message) ?? ''));
    if (error instanceof NothingNew && plan.edits.size === 0 && record && record !== top.hash) {
      return upload(selection, { ...plan, edits: new Map([[top.hash, afresh(1)]]) }, delivery, publishDrafts);
    }
    if (!(error instanceof LostReply)) {
      const isRewritten = stack.head !== planned.stack.head;
      if (isRewritten && !project.context.signal.aborted) await (await import('../stack/undoing.ts')).undoLast(project);
      throw error;
    }
    reply = await recoverReply(project, sent, error);
  }
  if (stack.head !== planned.stack.head) {
    const afreshNews = 'That commit was an older patch set, so it was committed afresh to become the newest.';
    project.context.dialog.say(addsIds(plan.edits) ? 'Added the missing Change-Id.' : afreshNews);
  }
  await remember(project, stack.upstream.branch, sent, top);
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
  return { changes, remarks: reply.remarks, settingsApplied: false };
}

function hasAny({ reviewers, cc, hashtags, labels, ...single }: ChangeSettings): boolean {
  return (
    [reviewers, cc, hashtags, labels].some((list) => list.length > 0) ||
    Object.values(single).some((value) => value !== undefined)
  );
}

const NO_SETTINGS: ChangeSettings = { reviewers: [], cc: [], hashtags: [], labels: [] };

/** Push options reach only what a push uploads, so changes that have no new commit are served over REST. */
async function serveUnchanged(project: Project, items: MailItem[], settings: ChangeSettings): Promise<boolean> {
  const due = items.flatMap(({ change, action }) =>
    action === 'unchanged' && change?.status === 'open' && (hasAny(settings) || hasReplies(project, change.number))
      ? [change]
      : [],
  );
  if (due.length === 0) return false;
  const [{ applySettings }, rest] = await Promise.all([
    import('../../gerrit/actions.ts'),
    connectGerrit(project).rest(),
  ]);
  for (const change of due) {
    const dropped = await applySettings(rest, change, settings, hasReplies(project, change.number));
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

/** Carries a plan out: rewrites what must be, pushes, and records what was mailed. */
export async function deliver(
  selection: MailSelection,
  plan: MailPlan,
  delivery: Delivery,
): Promise<Delivered & { repliesSent: boolean }> {
  const { project, stack, commits } = selection;
  const numbers = plan.items.flatMap(({ change }) =>
    change && hasReplies(project, change.number) ? [change.number] : [],
  );
  let delivered: Delivered;
  if (plan.items.every(({ action }) => action === 'unchanged')) {
    const own = plan.items.filter((item) => item === plan.items.at(-1) || !item.theirs);
    const settingsApplied = await serveUnchanged(project, own, delivery.settings);
    await remember(project, stack.upstream.branch, [], commits.at(-1) as Commit);
    const changes = plan.items.map((item) => ({ ...item, url: item.change?.url, number: item.change?.number }));
    delivered = { changes, remarks: [], settingsApplied };
  } else {
    delivered = await upload(selection, plan, delivery, numbers.length > 0);
    await serveUnchanged(project, plan.items, NO_SETTINGS);
  }
  for (const number of numbers) clearReplies(project, number);
  return { ...delivered, repliesSent: numbers.length > 0 };
}
