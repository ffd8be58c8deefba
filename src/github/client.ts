import { Octokit } from '@octokit/rest';
import { version } from '../../package.json';
import { GcrError } from '../model/errors.ts';
import type { Transport } from '../net/transport.ts';
import type { Runtime } from '../system/runtime.ts';
import { apiUrlOf, findToken, type Token } from './endpoint.ts';

export type Endpoints = Octokit['rest'];

export interface GitHubReply<T> {
  status: number;
  headers: Record<string, string | number | undefined>;
  /** Only with status 200. */
  data: T | undefined;
}

interface Refusal {
  message?: unknown;
  errors?: { message?: unknown }[];
}

interface OctokitFailure {
  cause?: unknown;
  response?: GitHubReply<Refusal>;
}

/** Not modified, not found and deleted are answers; any other status is a failure. */
const ANSWERS = [304, 404, 410];
const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

/** The part of fetch that Octokit uses. Touching Node's own Response or Headers would load all of its fetch. */
function fetchOver(transport: Transport, deadline: number) {
  return async (url: string, { method, headers }: { method: string; headers: Record<string, string> }) => {
    const deadlineMs = deadline - Date.now();
    if (deadlineMs <= 0) throw new GcrError('GitHub did not answer in time');
    const reply = await transport({ method, url, headers, deadlineMs });
    return {
      status: reply.status,
      url: reply.url,
      headers: new Map(Object.entries(reply.headers)),
      text: async () => reply.body.toString(),
      arrayBuffer: async () => new ArrayBuffer(0),
    };
  };
}

export function notGitHub(): GcrError {
  return new GcrError("the reply was not GitHub's", {
    why: 'a proxy or a sign-in page may stand in the way',
    next: 'Check your network and GITHUB_API_URL.',
  });
}

function messageOf({ data }: GitHubReply<Refusal>): string | undefined {
  // A search that is refused says only "Validation Failed", and gives the reason among its errors.
  const message = data?.errors?.[0]?.message ?? data?.message;
  return typeof message === 'string' ? message.slice(0, 200) : undefined;
}

function rateLimit(reply: GitHubReply<Refusal>, signedIn: boolean): GcrError | undefined {
  const { status, headers } = reply;
  const spent = headers['x-ratelimit-remaining'] === '0';
  const signs = spent || 'retry-after' in headers || /rate limit/i.test(messageOf(reply) ?? '');
  if (status !== 429 && !(status === 403 && signs)) return undefined;
  const untilReset = spent ? Number(headers['x-ratelimit-reset']) - Date.now() / 1000 : 0;
  const minutes = Math.max(1, Math.ceil((Number(headers['retry-after']) || untilReset || 60) / 60));
  return new GcrError("GitHub's rate limit is used up", {
    why: `try again in ${minutes} min${signedIn ? '' : ", or raise it with GH_TOKEN or 'gh auth login'"}`,
  });
}

/** GitHub's REST API until `deadline`, a time as from Date.now. Every failure is a GcrError. */
export class GitHubClient {
  /** Where the token came from, once GitHub has turned it down. */
  rejectedToken: string | undefined;
  /** Requests left this hour, as of the last reply. */
  remaining = Number.POSITIVE_INFINITY;
  private limited: GcrError | undefined;
  private endpoints: Endpoints;

  private constructor(
    private readonly connect: (token?: string) => Endpoints,
    private token: Token | undefined,
  ) {
    this.endpoints = connect(token?.value);
  }

  static async open(runtime: Runtime, transport: Transport, deadline: number): Promise<GitHubClient> {
    const request = { fetch: fetchOver(transport, deadline), log: SILENT };
    const options = { baseUrl: apiUrlOf(runtime), userAgent: `gcr/${version}`, log: SILENT, request };
    return new GitHubClient((auth) => new Octokit({ ...options, auth }).rest, await findToken(runtime));
  }

  get signedIn(): boolean {
    return this.token !== undefined;
  }

  async get<T>(call: (endpoints: Endpoints) => Promise<GitHubReply<T>>): Promise<GitHubReply<T>> {
    // Pressing on past a limit risks a ban.
    if (this.limited) throw this.limited;
    const reply = await call(this.endpoints).catch((error: OctokitFailure) => {
      if (!error.response) throw error.cause ?? error;
      return this.recover(error.response, call);
    });
    this.remaining = Number(reply.headers['x-ratelimit-remaining'] ?? this.remaining);
    return reply;
  }

  private async recover<T>(
    response: GitHubReply<Refusal>,
    call: (endpoints: Endpoints) => Promise<GitHubReply<T>>,
  ): Promise<GitHubReply<T>> {
    const { status, headers } = response;
    if (ANSWERS.includes(status)) {
      // A proxy's own "not found" page says nothing about the issue.
      if (status !== 304 && String(headers['content-type']).includes('html')) throw notGitHub();
      return { status, headers, data: undefined };
    }
    this.limited = rateLimit(response, this.signedIn);
    if (this.limited) throw this.limited;
    if (!this.token || (status !== 401 && status !== 403)) {
      const why = messageOf(response)?.replaceAll(this.token?.value ?? '\0', '***');
      throw new GcrError(`GitHub answered with status ${status}`, { why });
    }
    // An expired token, or one that an organisation bars, fails where no token would do.
    this.rejectedToken = this.token.source;
    this.token = undefined;
    this.endpoints = this.connect();
    return this.get(call);
  }
}
