import type { ChangeInfo } from '@gerritcodereview/typescript-api/rest-api';
import type { Change } from '../model/change.ts';
import { GcrError } from '../model/errors.ts';
import { readDrafts } from './comments.ts';
import { RestError } from './errors.ts';
import { type ChangeSettings, parseLabel } from './push-options.ts';
import { explainRejection } from './rejections.ts';
import { changePath, type GerritRest } from './server.ts';

/** True once the change has this status; for telling whether a write whose reply was lost took effect. */
function hasStatus(rest: GerritRest, change: Change, status: string): () => Promise<true | undefined> {
  return async () => (await rest.get<{ status: string }>(changePath(change))).status === status || undefined;
}

export async function setAbandoned(
  rest: GerritRest,
  change: Change,
  abandoned: boolean,
  message?: string,
): Promise<void> {
  const landed = hasStatus(rest, change, abandoned ? 'ABANDONED' : 'NEW');
  await rest.write('POST', `${changePath(change)}/${abandoned ? 'abandon' : 'restore'}`, { body: { message }, landed });
}

/** Names the revision, so that a patch set uploaded a moment ago is not merged unseen. */
export async function submitRevision(rest: GerritRest, change: Change): Promise<void> {
  const path = `${changePath(change)}/revisions/${encodeURIComponent(change.current.commit)}/submit`;
  await rest.write('POST', path, { body: {}, landed: hasStatus(rest, change, 'MERGED'), deadlineMs: 120_000 });
}

export interface Companions {
  changes: { number: number; subject: string; message: string; isReady: boolean }[];
  hidden: number;
}

/** The other changes that Gerrit would merge along with this one. */
export async function submittedTogether(rest: GerritRest, change: Change): Promise<Companions> {
  type Reply = { changes: ChangeInfo[]; non_visible_changes?: number };
  const options = 'o=NON_VISIBLE_CHANGES&o=CURRENT_REVISION&o=CURRENT_COMMIT&o=SUBMITTABLE';
  const reply = await rest.get<Reply>(`${changePath(change)}/submitted_together?${options}`);
  const others = reply.changes.filter(({ _number }) => _number !== change.number);
  return {
    changes: others.map(({ _number, subject, revisions = {}, submittable, work_in_progress }) => ({
      number: _number,
      subject,
      message: Object.values(revisions)[0]?.commit?.message ?? subject,
      isReady: submittable !== false && !work_in_progress,
    })),
    hidden: reply.non_visible_changes ?? 0,
  };
}

/** The numbers of the changes that stand above this one's newest patch set, lowest first. */
export async function changesBuiltOn(rest: GerritRest, change: Change): Promise<number[]> {
  const path = `${changePath(change)}/revisions/${change.current.number}/related`;
  const numbers = (await rest.get<{ changes: { _change_number?: number }[] }>(path)).changes.map(
    ({ _change_number }) => _change_number ?? 0,
  );
  return numbers.slice(0, Math.max(numbers.indexOf(change.number), 0)).reverse();
}

export interface ReviewInput {
  message?: string;
  labels?: Record<string, number>;
  reviewers?: { reviewer: string; state: 'REVIEWER' | 'CC' }[];
  ready?: true;
  work_in_progress?: true;
  drafts?: 'PUBLISH_ALL_REVISIONS';
  draft_ids_to_publish?: string[];
}

/** The part of a review that publishes these drafts. An old Gerrit publishes the others too. */
export function publishing(ids: string[]): ReviewInput {
  return ids.length > 0 ? { drafts: 'PUBLISH_ALL_REVISIONS', draft_ids_to_publish: ids } : {};
}

/** Gerrit refuses a review with a bad reviewer in JSON, and in the words that it uses for a push. */
function unknownReviewer(error: unknown): GcrError | undefined {
  if (!(error instanceof RestError && error.status === 400)) return undefined;
  const reasons = [...error.text.matchAll(/"error": ?("(?:[^"\\]|\\.)*")/g)].map(([, quoted = '""']) =>
    JSON.parse(quoted),
  );
  const said = reasons.filter((reason) => reason !== 'error adding reviewer').join('\n');
  return said ? (explainRejection(said) ?? new GcrError('Gerrit did not add a reviewer', { why: said })) : undefined;
}

/** Posts one review, which is one notification. Returns the votes that Gerrit took. */
export async function postReview(
  rest: GerritRest,
  change: Change,
  review: ReviewInput,
): Promise<Record<string, number>> {
  const path = changePath(change);
  const countMessages = async (): Promise<number> => {
    const messages = await rest.get<{ message: string }[]>(`${path}/messages`);
    return messages.filter(({ message }) => message.includes(review.message?.trim() ?? '')).length;
  };
  const before = review.message ? await countMessages() : 0;
  // Votes and reviewers may safely be sent twice; text may not.
  const landed = async (): Promise<Pick<ReviewInput, 'labels'> | undefined> => {
    if (review.message) return (await countMessages()) > before ? review : undefined;
    if (!review.drafts) return undefined;
    const left = await readDrafts(rest, change);
    return left.some(({ id }) => review.draft_ids_to_publish?.includes(id) ?? true) ? undefined : review;
  };
  const result = await rest
    .write('POST', `${path}/revisions/${change.current.number}/review`, {
      body: review,
      landed,
    })
    .catch((error) => Promise.reject(unknownReviewer(error) ?? error));
  return result?.labels ?? {};
}

/** Does over REST what push options would have done, for a change that has no new commit. Returns votes not taken. */
export async function applySettings(rest: GerritRest, change: Change, settings: ChangeSettings): Promise<string[]> {
  const path = changePath(change);
  const repeatable = { landed: async (): Promise<undefined> => undefined };
  if (settings.topic) await rest.write('PUT', `${path}/topic`, { body: { topic: settings.topic }, ...repeatable });
  if (settings.hashtags.length > 0)
    await rest.write('POST', `${path}/hashtags`, { body: { add: settings.hashtags }, ...repeatable });
  if (settings.private !== undefined && settings.private !== change.private) {
    await rest.write('POST', `${path}/private${settings.private ? '' : '.delete'}`, { body: {} });
  }
  const votes = settings.labels.map(parseLabel);
  const reviewers = [
    ...settings.cc.map((reviewer) => ({ reviewer, state: 'CC' as const })),
    ...settings.reviewers.map((reviewer) => ({ reviewer, state: 'REVIEWER' as const })),
  ];
  const review: ReviewInput = {
    message: settings.note || undefined,
    labels: votes.length > 0 ? Object.fromEntries(votes.map(({ label, value }) => [label, value])) : undefined,
    reviewers: reviewers.length > 0 ? reviewers : undefined,
    ready: (settings.wip === false && change.wip) || undefined,
    work_in_progress: (settings.wip === true && !change.wip) || undefined,
  };
  if (!Object.values(review).some(Boolean)) return [];
  const taken = await postReview(rest, change, review);
  // Gerrit drops an unknown label and still answers 200.
  return votes.filter(({ label }) => !(label in taken)).map(({ label }) => label);
}
