import type {
  AccountInfo,
  ChangeInfo,
  ChangeMessageInfo,
  DetailedLabelInfo,
  RevisionInfo,
} from '@gerritcodereview/typescript-api/rest-api';
import type { Account, Change, ChangeMessage, PatchSet, ReviewState } from '../model/change.ts';
import { changeUrl } from './address.ts';
import { Deadline } from './deadline.ts';
import { absentOn, NotGerritError, RestError } from './errors.ts';
import { changeMessageOf } from './messages.ts';
import { anyOf, searchInBatches, statusOf } from './search.ts';
import { type CallOptions, changePath, type GerritRest, type QueryOptions } from './server.ts';

/** Keeps the request line under the 8 KiB that common proxies allow. */
const TERMS_PER_REQUEST = 160;
const BASICS = 'o=ALL_REVISIONS&o=DETAILED_ACCOUNTS&o=SKIP_DIFFSTAT';
const REVIEW = 'o=LABELS&o=MESSAGES&o=SUBMITTABLE&o=SUBMIT_REQUIREMENTS';
/** For a Gerrit from before submit requirements, which lists every vote only in the costlier form. */
const OLD_REVIEW = 'o=DETAILED_LABELS&o=MESSAGES&o=SUBMITTABLE';
const MET = ['SATISFIED', 'OVERRIDDEN', 'NOT_APPLICABLE', 'FORCED'];

export function accountOf({ _account_id: id, name, email, username }: AccountInfo = {}): Account {
  return { id, name, email, username };
}

function patchSetOf([commit, revision]: [string, RevisionInfo & { real_uploader?: AccountInfo }]): PatchSet {
  const { _number, ref, kind, real_uploader, uploader } = revision;
  return { number: Number(_number), commit, ref, kind, uploader: accountOf(real_uploader ?? uploader) };
}

const isoTime = (time: string): string => `${time.slice(0, 19).replace(' ', 'T')}Z`;

function messageOf(info: ChangeMessageInfo): ChangeMessage {
  const { message, tag, date, _revision_number: patchSet, real_author: author = info.author } = info;
  const isServiceUser = author?.tags?.some((name) => name === 'SERVICE_USER');
  const raw = {
    message,
    tag,
    isServiceUser,
    date: isoTime(date),
    patchSet: Number(patchSet),
    author: accountOf(author),
  };
  return changeMessageOf(raw, info.accounts_in_message?.map(accountOf));
}

function reviewOf(info: ChangeInfo): ReviewState {
  const labels = Object.entries((info.labels ?? {}) as Record<string, DetailedLabelInfo>);
  return {
    votes: labels.flatMap(([label, { all = [] }]) =>
      all.flatMap((vote) => (vote.value ? [{ label, value: vote.value, by: accountOf(vote) }] : [])),
    ),
    reviewers: (info.reviewers?.REVIEWER ?? []).map(accountOf),
    messages: (info.messages ?? []).map(messageOf),
    labels: labels.map(([label]) => label),
    descriptions: Object.fromEntries(
      (info.submit_requirements ?? []).map(({ name, description }) => [name, description]),
    ),
    blockers: info.submit_requirements?.filter(({ status }) => !MET.includes(status)).map(({ name }) => name),
    submittable: info.submittable ?? false,
    unresolvedThreads: info.unresolved_comment_count ?? 0,
    attention: Object.values(info.attention_set ?? {}).map(({ account }) => accountOf(account)),
  };
}

function strangeReply(webUrl: string): NotGerritError {
  return new NotGerritError(`${new URL(webUrl).host} sent something other than the changes that gcr asked for`, {
    next: "Run 'gcr doctor' to check that this is the right server.",
  });
}

/** Undefined for a change with no patch set to show, as a damaged one is. */
function changeOf(webUrl: string, info: ChangeInfo, review: boolean): Change | undefined {
  if (typeof info?._number !== 'number' || typeof info.project !== 'string') throw strangeReply(webUrl);
  const patchSets = Object.entries(info.revisions ?? {})
    .map(patchSetOf)
    .filter(({ number }) => number > 0)
    .sort((a, b) => a.number - b.number);
  const current = patchSets.at(-1);
  if (!current) return undefined;
  return {
    number: info._number,
    project: info.project,
    branch: info.branch,
    changeId: info.change_id,
    subject: info.subject,
    status: statusOf(info.status),
    url: changeUrl(webUrl, info.project, info._number),
    owner: accountOf(info.owner),
    wip: info.work_in_progress ?? false,
    private: info.is_private ?? false,
    topic: info.topic || undefined,
    hashtags: info.hashtags ?? [],
    updated: info.updated && isoTime(info.updated),
    hasOpenThreads: Boolean(info.unresolved_comment_count),
    current,
    patchSets,
    review: review ? reviewOf(info) : undefined,
  };
}

async function getDetailed<T>(rest: GerritRest, path: string, review: boolean, deadline: Deadline): Promise<T> {
  if (!review) return rest.get(`${path}${BASICS}`, deadline);
  return rest.get<T>(`${path}${BASICS}&${REVIEW}`, deadline).catch((error) => {
    if (!(error instanceof RestError && error.text.includes('SUBMIT_REQUIREMENTS'))) throw error;
    return rest.get<T>(`${path}${BASICS}&${OLD_REVIEW}`, deadline);
  });
}

export function queryPath(query: string): string {
  return `/changes/?q=${encodeURIComponent(query).replaceAll('%20', '+')}`;
}

async function allPages(rest: GerritRest, query: string, review: boolean, deadline: Deadline): Promise<Change[]> {
  const infos: ChangeInfo[] = [];
  do {
    const page = await getDetailed<ChangeInfo[]>(rest, `${queryPath(query)}&S=${infos.length}&`, review, deadline);
    if (!Array.isArray(page)) throw strangeReply(rest.webUrl);
    if (page.length === 0) break;
    infos.push(...page);
  } while (infos.at(-1)?._more_changes);
  return infos.flatMap((info) => changeOf(rest.webUrl, info, review) ?? []);
}

function isTooLong(error: unknown): boolean {
  return (
    error instanceof RestError && ([414, 431].includes(error.status) || /too (?:many terms|large)/i.test(error.text))
  );
}

/** The changes that match any of `terms`, in `project` if one is given. */
export function searchByRest(
  rest: GerritRest,
  terms: string[],
  project: string | undefined,
  options: QueryOptions,
): Promise<Change[]> {
  const deadline = new Deadline(options);
  const search = (batch: string[]): Promise<Change[]> =>
    allPages(rest, anyOf(batch, project), options.review ?? false, deadline).catch((error) => {
      if (!isTooLong(error) || batch.length < 8) throw error;
      return searchInBatches(batch, Math.ceil(batch.length / 2), search);
    });
  return searchInBatches(terms, TERMS_PER_REQUEST, search);
}

export async function readByRest(
  rest: GerritRest,
  change: Pick<Change, 'project' | 'number'>,
  options: QueryOptions,
): Promise<Change> {
  const { review = false } = options;
  const info = await getDetailed<ChangeInfo>(rest, `${changePath(change)}?`, review, new Deadline(options));
  const fresh = changeOf(rest.webUrl, info, review);
  if (fresh) return fresh;
  throw strangeReply(rest.webUrl);
}

/** Reads a change without a search. Undefined when the server has none of that name. */
export async function readByChangeId(
  rest: GerritRest,
  { project, branch, changeId }: Pick<Change, 'project' | 'branch' | 'changeId'>,
  options: CallOptions,
): Promise<Change | undefined> {
  const path = `/changes/${[project, branch, changeId].map(encodeURIComponent).join('~')}?`;
  const info = await getDetailed<ChangeInfo>(rest, path, false, new Deadline(options)).catch(absentOn(404));
  return info && changeOf(rest.webUrl, info, false);
}
