import type { RestEndpointMethodTypes } from '@octokit/rest';
import { GcrError } from '../model/errors.ts';
import { type IssueRef, issueUrl } from '../model/issue-ref.ts';
import { type GitHubClient, notGitHub } from './client.ts';
import type { IssueRecord, Post } from './thread.ts';

type Issue = RestEndpointMethodTypes['issues']['get']['response']['data'];
type Authored = Pick<Issue, 'user' | 'author_association' | 'body' | 'html_url' | 'created_at'>;

const PAGE_SIZE = 100;
/** Past this, the first page and the last ones are read: that is where the question and the decision are. */
const MOST_PAGES = 10;
/** GitHub's own limit on a comment. */
const BODY_LENGTH = 65_536;

function text(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

function postOf(post: Authored): Post {
  if (typeof post !== 'object' || post === null) throw notGitHub();
  return {
    author: text(post.user?.login) || 'ghost',
    association: text(post.author_association) || 'NONE',
    fromApp: post.user?.type === 'Bot',
    body: text(post.body).slice(0, BODY_LENGTH),
    url: text(post.html_url),
    date: text(post.created_at).slice(0, 10),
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

async function fetchComments(client: GitHubClient, ref: IssueRef): Promise<{ comments: Post[]; skipped: boolean }> {
  const comments: Post[] = [];
  let skipped = false;
  for (let page = 1, fetched = 1; ; fetched++) {
    const parameters = { ...parametersOf(ref), per_page: PAGE_SIZE, page };
    const { status, data, headers } = await client.get((github) => github.issues.listComments(parameters));
    if (status !== 200) throw new GcrError(`GitHub answered with status ${status} for the comments`);
    if (!Array.isArray(data)) throw notGitHub();
    comments.push(...data.map(postOf));
    const next = linkedPage(headers.link, 'next');
    if (next <= page) return { comments, skipped };
    if (fetched === MOST_PAGES) return { comments, skipped: true };
    page = Math.max(next, linkedPage(headers.link, 'last') - (MOST_PAGES - fetched) + 1);
    skipped ||= page > next;
  }
}

function isIssue(data: Issue | undefined): data is Issue {
  return typeof data?.title === 'string' && typeof data.number === 'number' && Array.isArray(data.labels);
}

/** Asks GitHub. `known` comes back as it is when GitHub says that nothing has changed. */
export async function fetchIssue(client: GitHubClient, asked: IssueRef, known?: IssueRecord): Promise<IssueRecord> {
  const headers = known?.kind === 'issue' && known.etag ? { 'if-none-match': known.etag } : {};
  const reply = await client.get((github) => github.issues.get({ ...parametersOf(asked), headers }));
  if (reply.status === 304 && known) return known;
  if (reply.status === 404) return { kind: 'missing' };
  if (reply.status === 410) return { kind: 'deleted' };
  const issue = reply.data;
  if (!isIssue(issue)) throw notGitHub();

  // A transfer arrives as a redirect, and shows only in the issue's own address.
  const repo = /\/repos\/(\w[\w.-]{0,99}\/[\w.-]{1,100})$/.exec(text(issue.repository_url))?.[1] ?? asked.repo;
  const ref = { repo, number: issue.number };
  const url = text(issue.html_url) || issueUrl(ref);
  if (issue.pull_request) return { kind: 'pull-request', title: issue.title, url };
  const { comments, skipped } =
    issue.comments === 0 ? { comments: [], skipped: false } : await fetchComments(client, ref);
  const assignees = Array.isArray(issue.assignees) && issue.assignees.length > 0 ? issue.assignees : [issue.assignee];
  return {
    kind: 'issue',
    fetchedAt: Date.now(),
    etag: text(reply.headers.etag) || undefined,
    thread: {
      ref,
      title: issue.title,
      url,
      open: issue.state !== 'closed',
      stateReason: text(issue.state_reason) || undefined,
      labels: issue.labels.map((label) => (typeof label === 'string' ? label : text(label?.name))).filter(Boolean),
      assignees: assignees.map((user) => text(user?.login)).filter(Boolean),
      locked: issue.locked === true,
      opening: { ...postOf(issue), url },
      comments,
      commentsLeftOut: skipped ? Math.max(issue.comments - comments.length, 0) : 0,
    },
  };
}
