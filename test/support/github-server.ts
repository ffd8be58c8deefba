// GitHub's issue API on loopback. Point GITHUB_API_URL at `url`. Every reply is checked against GitHub's schema.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { commentReplies, fileReply, type IssueSpec, issueReply, timelineReplies } from './github-replies.ts';
import { loadSchema } from './github-schema.ts';

export { CONTRIBUTOR, GOPHERBOT, MAINTAINER, OUTSIDER, REPORTER } from './github-replies.ts';

/** Returns true when it has dealt with the request. */
type Fault = (request: IncomingMessage, response: ServerResponse) => boolean;

/** Answers every request with this in place of GitHub. */
export function answering(status, body: object | string, headers = {}): Fault {
  const [type, text] = typeof body === 'string' ? ['text/html', body] : ['application/json', JSON.stringify(body)];
  return (_, response) => Boolean(response.writeHead(status, { 'content-type': type, ...headers }).end(text));
}

export const FAULTS = {
  stall: () => true,
  reset: (request) => Boolean(request.socket.resetAndDestroy()),
  truncate(request, response) {
    response.writeHead(200, { 'content-type': 'application/json', 'content-length': 5000 });
    response.write('{"title": "', () => request.socket.destroy());
    return true;
  },
  unavailable: answering(503, { message: 'Service Unavailable' }),
  loginPage: answering(200, '<html><body>Sign in to this network</body></html>'),
  secondaryLimit: answering(429, { message: 'You have exceeded a secondary rate limit.' }, { 'retry-after': 60 }),
  forbidden: answering(403, { message: 'Resource not accessible by personal access token' }),
} satisfies Record<string, Fault>;

const ISSUE_PATH = /^\/(?:repos\/([^/]+\/[^/]+)|repositories\/(\d+))\/issues\/(\d+)(?:\/(comments|timeline))?$/;
const FILE_PATH = /^\/repos\/([^/]+\/[^/]+)\/contents\/(.+)$/;

const failure = (status, message, headers = {}) => ({ status, kind: 'error', body: { message }, headers });

class GitHub {
  url = '';
  /** Every request so far. */
  requests: { path: string; token: string | undefined; status?: number }[] = [];
  /** The tokens that it accepts. Any other is answered with 401. */
  tokens = ['good-token'];
  /** Requests left this hour. */
  remaining = { anonymous: 60, signedIn: 5000 };
  resetsAt = new Date(Math.floor(Date.now() / 1000 + 3600) * 1000);
  fault: Fault | undefined;
  /** Text by owner/name/path. */
  files = new Map<string, string>();

  private issues = new Map<string, IssueSpec | { movedTo: [string, number] } | 'deleted'>();
  private repos: string[] = [];
  private validate = loadSchema();
  private server = createServer((request, response) => this.serve(request, response));

  async listen() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${this.server.address().port}`;
    return this;
  }

  close = async () => {
    if (!this.server.listening) return;
    this.server.closeAllConnections();
    await once(this.server.close(), 'close');
  };

  /** Adds an issue, or replaces it. */
  addIssue = (repo: string, number: number, spec: IssueSpec = {}) => {
    if (!this.repos.includes(repo)) this.repos.push(repo);
    this.issues.set(`${repo}#${number}`, spec);
  };

  deleteIssue(repo, number) {
    this.issues.set(`${repo}#${number}`, 'deleted');
  }

  transferIssue(repo, number, toRepo, toNumber) {
    this.addIssue(toRepo, toNumber, this.issues.get(`${repo}#${number}`) as IssueSpec);
    this.issues.set(`${repo}#${number}`, { movedTo: [toRepo, toNumber] });
  }

  private canonicalUrl(repo, number, rest = '') {
    return `${this.url}/repositories/${this.repos.indexOf(repo) + 1}/issues/${number}${rest}`;
  }

  private listPage(kind, repo, number, spec, query) {
    const all = (kind === 'comments' ? commentReplies : timelineReplies)(this.url, repo, number, spec);
    const size = Math.min(Number(query.get('per_page') ?? 30), 100);
    const [page, last] = [Number(query.get('page') ?? 1), Math.ceil(all.length / size)];
    const pages = { ...(page > 1 && { prev: page - 1, first: 1 }), ...(page < last && { next: page + 1, last }) };
    const link = Object.entries(pages)
      .map(([rel, to]) => `<${this.canonicalUrl(repo, number, `/${kind}?per_page=${size}&page=${to}`)}>; rel="${rel}"`)
      .join(', ');
    const body = all.slice((page - 1) * size, page * size);
    return { status: 200, kind, body, headers: link ? { link } : {} };
  }

  /** Titles that hold every word, in the repository that the query names. */
  private search(query) {
    const terms = query.get('q').toLowerCase().split(' ');
    const words = terms.filter((term) => !/^(?:repo|is):/.test(term));
    const items = [...this.issues].flatMap(([key, spec]) => {
      const [repo, number] = key.split('#');
      const fits = terms.includes(`repo:${repo}`) && words.every((word) => spec.title?.toLowerCase().includes(word));
      if (!fits || (spec.pullRequest && terms.includes('is:issue'))) return [];
      return [{ ...issueReply(this.url, repo, Number(number), spec), body: spec.body ?? '', score: 1 }];
    });
    const page = items.slice(0, Number(query.get('per_page') ?? 30));
    const body = { total_count: items.length, incomplete_results: false, search_type: 'lexical', items: page };
    return { status: 200, kind: 'search', body, headers: {} };
  }

  private lookUp({ pathname, searchParams }: URL) {
    if (pathname === '/search/issues') return this.search(searchParams);
    const [, holder, path] = FILE_PATH.exec(decodeURIComponent(pathname)) ?? [];
    const text = this.files.get(`${holder}/${path}`);
    if (text) return { status: 200, kind: 'file', body: fileReply(this.url, holder, path, text), headers: {} };
    const [, name, id, digits, list] = ISSUE_PATH.exec(pathname) ?? [];
    const repo = this.repos.find((known, at) => known.toLowerCase() === name?.toLowerCase() || at + 1 === Number(id));
    const number = Number(digits);
    const spec = this.issues.get(`${repo}#${number}`);
    if (!spec) return failure(404, 'Not Found');
    if (spec === 'deleted') return failure(410, 'This issue was deleted');
    if ('movedTo' in spec) {
      return failure(301, 'Moved Permanently', { location: this.canonicalUrl(...spec.movedTo, list && `/${list}`) });
    }
    if (list) return this.listPage(list, repo, number, spec, searchParams);
    return { status: 200, kind: 'issue', body: issueReply(this.url, repo, number, spec), headers: {} };
  }

  private quota(token) {
    const [limit, remaining] = token ? [5000, this.remaining.signedIn] : [60, this.remaining.anonymous];
    return { limit, remaining, used: Math.max(limit - remaining, 0), reset: this.resetsAt.getTime() / 1000 };
  }

  private answer(request, token) {
    const url = new URL(request.url, this.url);
    if (!request.headers['user-agent']) return failure(403, 'Request forbidden: a User-Agent header is required');
    if (token && !this.tokens.includes(token)) return failure(401, 'Bad credentials');
    const rate = this.quota(token);
    if (url.pathname === '/rate_limit') {
      return { status: 200, kind: 'quota', body: { rate, resources: { core: rate, search: rate } }, headers: {} };
    }
    if (rate.remaining <= 0) return failure(403, 'API rate limit exceeded');
    const reply = this.lookUp(url);
    const etag = `W/"${createHash('sha1').update(JSON.stringify(reply.body)).digest('hex')}"`;
    const unchanged = reply.status === 200 && request.headers['if-none-match'] === etag;
    // A 304 is free only with a token.
    if (!(unchanged && token)) this.remaining[token ? 'signedIn' : 'anonymous']--;
    if (reply.status !== 200) return reply;
    return { ...reply, status: unchanged ? 304 : 200, headers: { ...reply.headers, etag } };
  }

  private serve(request, response) {
    const token = request.headers.authorization?.replace(/^(?:token|bearer) /i, '');
    const seen: GitHub['requests'][number] = { path: request.url, token };
    this.requests.push(seen);
    if (this.fault?.(request, response)) return;
    const { status, kind, body, headers } = this.answer(request, token);
    this.validate(kind, body);
    seen.status = status;
    for (const [name, value] of Object.entries(this.quota(token))) response.setHeader(`x-ratelimit-${name}`, value);
    response.writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...headers });
    response.end(status === 304 ? undefined : JSON.stringify(body));
  }
}

export function startGitHub() {
  return new GitHub().listen();
}
