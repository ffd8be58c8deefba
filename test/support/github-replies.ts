// The JSON that GitHub gives for an issue and its comments, made from a short description.

export interface Person {
  login: string;
  /** GitHub's author_association. */
  association: string;
  bot?: boolean;
}

export const MAINTAINER: Person = { login: 'maintainer', association: 'MEMBER' };
export const REPORTER: Person = { login: 'reporter', association: 'NONE' };
export const OUTSIDER: Person = { login: 'outsider', association: 'NONE' };
/** As GitHub shows anyone with a merged commit, and every private member of the team. */
export const CONTRIBUTOR: Person = { login: 'contributor', association: 'CONTRIBUTOR' };
export const GOPHERBOT: Person = { login: 'gopherbot', association: 'CONTRIBUTOR' };

export interface IssueSpec {
  title?: string;
  body?: string | null;
  /** The reporter by default; null is a deleted account. */
  by?: Person | null;
  /** Here, in a comment and in an event: ISO 8601. By default they follow one another by the hour. */
  date?: string;
  state?: 'open' | 'closed';
  stateReason?: 'completed' | 'not_planned' | 'duplicate' | 'reopened' | null;
  labels?: string[];
  /** A plain string is a maintainer's comment. */
  comments?: (string | { by?: Person | null; body: string; date?: string })[];
  /** Entries of the timeline. Each follows the comment that `after` counts to, or else the last. */
  events?: {
    event: 'labeled' | 'closed' | 'reopened' | 'milestoned';
    by?: Person;
    label?: string;
    commit?: string;
    after?: number;
    date?: string;
  }[];
  assignees?: string[];
  locked?: boolean;
  pullRequest?: boolean;
}

const OPENED = Date.UTC(2024, 0, 15);
const hoursLater = (hours) => new Date(OPENED + hours * 3_600_000).toISOString().replace('.000', '');

const USER_LINKS = 'avatar events followers following gists organizations received_events repos starred subscriptions';

function userReply(api, person) {
  if (!person) return null;
  const url = `${api}/users/${person.login}`;
  return {
    ...Object.fromEntries(USER_LINKS.split(' ').map((name) => [`${name}_url`, `${url}/${name}`])),
    ...{ login: person.login, id: 1, node_id: 'U', gravatar_id: '', url, site_admin: false },
    ...{ html_url: `https://github.com/${person.login}`, type: person.bot ? 'Bot' : 'User' },
  };
}

function authorship(api, person) {
  return { user: userReply(api, person), author_association: person?.association ?? 'NONE' };
}

export function issueReply(api, repo, number, spec: IssueSpec) {
  const { state = 'open', labels = [], comments = [], by = REPORTER } = spec;
  const url = `${api}/repos/${repo}/issues/${number}`;
  const html_url = `https://github.com/${repo}/${spec.pullRequest ? 'pull' : 'issues'}/${number}`;
  const assignees = (spec.assignees ?? []).map((login) => userReply(api, { login }));
  const pull = { url, html_url, diff_url: `${html_url}.diff`, patch_url: `${html_url}.patch` };
  return {
    ...{ id: number, node_id: 'I', number, url, html_url, repository_url: `${api}/repos/${repo}` },
    ...{ labels_url: `${url}/labels{/name}`, comments_url: `${url}/comments`, events_url: `${url}/events` },
    ...{ title: spec.title ?? 'net/http: something is wrong', body: spec.body ?? null, ...authorship(api, by) },
    ...{ state, state_reason: spec.stateReason ?? null, locked: spec.locked ?? false, milestone: null },
    labels: labels.map((name, id) => ({ id, name })),
    ...{ assignee: assignees[0] ?? null, assignees, comments: comments.length },
    ...{ created_at: spec.date ?? hoursLater(0), updated_at: hoursLater(comments.length) },
    closed_at: state === 'closed' ? hoursLater(comments.length) : null,
    ...(spec.pullRequest ? { pull_request: pull } : {}),
  };
}

export function commentReplies(api, repo, number, { comments = [] }: IssueSpec) {
  return comments.map((comment, index) => {
    const id = index + 1;
    const { by = MAINTAINER, body, date = hoursLater(id) } = typeof comment === 'string' ? { body: comment } : comment;
    return {
      ...{ id, node_id: 'IC', body, ...authorship(api, by), created_at: date, updated_at: date },
      ...{ url: `${api}/repos/${repo}/issues/comments/${id}`, issue_url: `${api}/repos/${repo}/issues/${number}` },
      html_url: `https://github.com/${repo}/issues/${number}#issuecomment-${id}`,
    };
  });
}

export function timelineReplies(api, repo, number, spec: IssueSpec) {
  const comments = commentReplies(api, repo, number, spec).map((reply) => ({
    ...reply,
    event: 'commented',
    // The schema has no null here: the timeline names a deleted account.
    user: reply.user ?? userReply(api, { login: 'ghost' }),
    actor: reply.user ?? userReply(api, { login: 'ghost' }),
  }));
  const events = (spec.events ?? []).map(({ event, by = MAINTAINER, label, commit, date, after }, id) => ({
    ...{ id, node_id: 'E', url: `${api}/repos/${repo}/issues/events/${id}`, event, actor: userReply(api, by) },
    ...{ commit_id: commit ?? null, commit_url: null, performed_via_github_app: null },
    created_at: date ?? hoursLater((after ?? comments.length) + (id + 1) / 60),
    ...(label && { label: { name: label, color: 'ededed' } }),
    ...(event === 'milestoned' && { milestone: { title: 'Backlog' } }),
  }));
  return [...comments, ...events].sort((a, b) => a.created_at.localeCompare(b.created_at));
}

export function fileReply(api, repo, path, text) {
  const url = `${api}/repos/${repo}/contents/${path}`;
  return {
    ...{ type: 'file', encoding: 'base64', content: Buffer.from(text).toString('base64'), size: text.length },
    ...{ name: path.split('/').at(-1), path, sha: '0', url, git_url: null, html_url: null, download_url: null },
    _links: { git: null, html: null, self: url },
  };
}
