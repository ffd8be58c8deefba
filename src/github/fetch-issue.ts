import type { RestEndpointMethodTypes } from '@octokit/rest';
import { GcrError, ignoreFailure } from '../model/errors.ts';
import { type IssueRef, issueUrl } from '../model/issue-ref.ts';
import { type Endpoints, type GitHubClient, type GitHubReply, notGitHub } from './client.ts';
import {
  EVENT_KINDS,
  type IssueEvent,
  type IssueRecord,
  type IssueSummary,
  type IssueThread,
  type Post,
} from './thread.ts';

type Issue = RestEndpointMethodTypes['issues']['get']['response']['data'];
type Authored = Pick<Issue, 'user' | 'author_association' | 'body' | 'html_url' | 'created_at'>;
type Listed = Pick<Issue, 'title' | 'number' | 'state' | 'html_url' | 'repository_url'> & {
  state_reason?: string | null;
  labels: (string | { name?: string })[];
};
/** The fields that gcr reads, of the three dozen kinds of entry in a timeline. */
type TimelineEntry = Authored & {
  event?: string;
  actor?: Issue['user'];
  label?: { name?: string };
  commit_id?: string;
};

const PAGE_SIZE = 100;
/** Past this, the first page and the last ones are read: that is where the question and the decision are. */
const MOST_COMMENT_PAGES = 10;
/** Triage is on the first page, and the closing near the end. The last page alone may hold just one entry. */
const MOST_TIMELINE_PAGES = 3;
/** GitHub's own limit on a comment. */
const BODY_LENGTH = 65_536;

function text(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

function postOf(post: Authored): Post {
  return {
    author: text(post.user?.login) || 'ghost',
    association: text(post.author_association) || 'NONE',
    fromApp: post.user?.type === 'Bot',
    body: text(post.body).slice(0, BODY_LENGTH),
    url: text(post.html_url),
    date: text(post.created_at),
  };
}

function parametersOf({ repo: name, number }: IssueRef): { owner: string; repo: string; issue_number: number } {
  const [owner = '', repo = ''] = name.split('/');
  return { owner, repo, issue_number: number };
}

/** Only the page number is taken from a Link header, so that a reply cannot send the token elsewhere. */
function linkedPage(link: unknown, rel: 'next' | 'last'): number {
  const entry = text(link)
    .split(',')
    .find((part) => part.includes(`rel="${rel}"`));
  return Number(/[?&]page=(\d{1,6})/.exec(entry ?? '')?.[1] ?? 0);
}

function eventsOf({ event, actor, created_at, label, commit_id }: TimelineEntry): IssueEvent[] {
  const kind = EVENT_KINDS.find((known) => known === event);
  if (!kind) return [];
  const details = { label: text(label?.name) || undefined, commit: text(commit_id) || undefined };
  return [{ kind, actor: text(actor?.login) || 'ghost', date: text(created_at), ...details }];
}

/** Up to `most` pages of a list: the first, and the last ones. */
async function fetchPages<T>(
  client: GitHubClient,
  most: number,
  list: (github: Endpoints, paging: { per_page: number; page: number }) => Promise<GitHubReply<unknown>>,
): Promise<{ items: T[]; skipped: boolean }> {
  const items: T[] = [];
  let skipped = false;
  for (let page = 1, fetched = 1; ; fetched++) {
    const { status, data, headers } = await client.get((github) => list(github, { per_page: PAGE_SIZE, page }));
    if (status !== 200) throw new GcrError(`GitHub answered with status ${status} for the comments`);
    if (!Array.isArray(data) || !data.every((item) => typeof item === 'object' && item !== null)) throw notGitHub();
    items.push(...data);
    const next = linkedPage(headers.link, 'next');
    if (next <= page) return { items, skipped };
    if (fetched === most) return { items, skipped: true };
    page = Math.max(next, linkedPage(headers.link, 'last') - (most - fetched) + 1);
    skipped ||= page > next;
  }
}

/** The timeline holds the comments too, so a short thread takes one request. A long one is mostly noise there. */
async function fetchHistory(
  client: GitHubClient,
  ref: IssueRef,
  { comments: count, state }: Issue,
): Promise<Pick<IssueThread, 'comments' | 'commentsLeftOut' | 'events'> & { isCutShort?: boolean }> {
  if (count === 0 && state !== 'closed') return { comments: [], commentsLeftOut: 0, events: [] };
  const timeline = await fetchPages<TimelineEntry>(client, MOST_TIMELINE_PAGES, (github, paging) =>
    github.issues.listEventsForTimeline({ ...parametersOf(ref), ...paging }),
  ).catch(ignoreFailure);
  const events = timeline?.items.flatMap(eventsOf);
  const comments = timeline?.items.filter(({ event }) => event === 'commented').map(postOf) ?? [];
  if (comments.length >= count) return { comments, commentsLeftOut: 0, events };
  const listed = await fetchPages<Authored>(client, MOST_COMMENT_PAGES, (github, paging) =>
    github.issues.listComments({ ...parametersOf(ref), ...paging }),
  ).catch((error) => {
    // When the quota or the time runs out on a long thread, its two ends are at hand and give the verdict.
    if (!timeline?.skipped) throw error;
    return ignoreFailure(error);
  });
  if (!listed) return { comments, commentsLeftOut: count - comments.length, events, isCutShort: true };
  const { items, skipped } = listed;
  return { comments: items.map(postOf), commentsLeftOut: skipped ? Math.max(count - items.length, 0) : 0, events };
}

function summaryOf(issue: Listed | undefined, askedRepo: string): IssueSummary {
  if (typeof issue?.title !== 'string' || typeof issue.number !== 'number' || !Array.isArray(issue.labels))
    throw notGitHub();
  // A transfer arrives as a redirect, and shows only in the issue's own address.
  const repo = /\/repos\/(\w[\w.-]{0,99}\/[\w.-]{1,100})$/.exec(text(issue.repository_url))?.[1] ?? askedRepo;
  const ref = { repo, number: issue.number };
  return {
    ref,
    title: issue.title,
    url: text(issue.html_url) || issueUrl(ref),
    open: issue.state !== 'closed',
    stateReason: text(issue.state_reason) || undefined,
    labels: issue.labels.map((label) => (typeof label === 'string' ? label : text(label?.name))).filter(Boolean),
  };
}

/** Asks GitHub. `known` comes back as it is when GitHub says that nothing has changed. */
export async function fetchIssue(client: GitHubClient, asked: IssueRef, known?: IssueRecord): Promise<IssueRecord> {
  // A copy without its timeline is worth fetching again, changed or not.
  const etag = known?.kind === 'issue' && known.thread.events ? known.etag : undefined;
  const headers = etag ? { 'if-none-match': etag } : {};
  const reply = await client.get((github) => github.issues.get({ ...parametersOf(asked), headers }));
  if (reply.status === 304 && known) return known;
  if (reply.status === 404) return { kind: 'missing' };
  if (reply.status === 410) return { kind: 'deleted' };
  const summary = summaryOf(reply.data, asked.repo);
  const issue = reply.data as Issue;
  const { ref, title, url } = summary;
  if (issue.pull_request) return { kind: 'pull-request', title, url };
  const assignees = Array.isArray(issue.assignees) && issue.assignees.length > 0 ? issue.assignees : [issue.assignee];
  const { isCutShort, ...history } = await fetchHistory(client, ref, issue);
  return {
    kind: 'issue',
    // Without one, the next reading is whole even if nothing has changed.
    etag: isCutShort ? undefined : text(reply.headers.etag) || undefined,
    thread: {
      ...summary,
      ...history,
      assignees: assignees.map((user) => text(user?.login)).filter(Boolean),
      locked: issue.locked === true,
      opening: { ...postOf(issue), url },
    },
  };
}

/** To GitHub "-race" means "without race", and the "os/user:" of a title looks like a qualifier. Both are meant as text. */
function searchTermOf(word: string): string {
  return word.replace(/^-+(?=[^:]+:?$)/, '').replace(/(?<=.):$/, '');
}

/** The best `most` matches in `repo`, open or closed. `words` may hold GitHub's qualifiers. */
export async function searchIssues(
  client: GitHubClient,
  repo: string,
  words: string,
  most: number,
): Promise<{ total: number; issues: IssueSummary[] }> {
  const q = `${words.split(' ').map(searchTermOf).join(' ')} repo:${repo} is:issue`;
  const { data } = await client.get((github) => github.search.issuesAndPullRequests({ q, per_page: most }));
  if (!Array.isArray(data?.items)) throw notGitHub();
  const issues = data.items.map((issue) => summaryOf(issue, repo));
  return { total: Number(data.total_count) || issues.length, issues };
}
