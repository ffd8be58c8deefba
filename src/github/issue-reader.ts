import { ignoreFailure, reasonOf } from '../model/errors.ts';
import type { GitConfig } from '../model/git-config.ts';
import { type IssueRef, spellIssue } from '../model/issue-ref.ts';
import { Cache } from '../system/cache.ts';
import type { Runtime } from '../system/runtime.ts';
import type { GitHubClient } from './client.ts';
import { apiUrlOf } from './endpoint.ts';
import { fetchOwners } from './owners.ts';
import type { IssueRecord, IssueSummary } from './thread.ts';

/** Without a token even an unchanged answer costs one of 60 requests an hour, so the cache goes by time. */
const ISSUE_FRESH_MS = 15 * 60_000;
const OWNERS_FRESH_MS = 7 * 24 * 3_600_000;
/** The last requests of an hour are kept for the issues themselves. */
const RESERVED_REQUESTS = 10;

export interface IssueCopy {
  /** Absent when GitHub failed and the cache is empty. */
  record?: IssueRecord;
  /** How long ago GitHub gave the record; 0 for just now. */
  ageMs: number;
  /** Why GitHub gave no answer. A record beside it is stale. */
  failure?: string;
}

/** 'recent' asks GitHub when the cached copy is too old, 'fresh' always, and 'cached' never. */
export type Freshness = 'recent' | 'fresh' | 'cached';

/** Reads from the cache and from GitHub. Await each read: GitHub wants one at a time. */
export class IssueReader {
  private readonly deadline: number;
  private client: GitHubClient | undefined;

  /** `deadlineMs` covers all reads together. */
  constructor(
    private readonly runtime: Runtime,
    private readonly config: GitConfig,
    deadlineMs: number,
  ) {
    this.deadline = Date.now() + deadlineMs;
  }

  /** Where a token came from that GitHub turned down. */
  get rejectedToken(): string | undefined {
    return this.client?.rejectedToken;
  }

  private async connect(): Promise<GitHubClient> {
    const [{ GitHubClient }, { createTransport }] = await Promise.all([
      import('./client.ts'),
      import('../net/transport.ts'),
    ]);
    this.client ??= await GitHubClient.open(this.runtime, createTransport(this.runtime, this.config), this.deadline);
    return this.client;
  }

  private keyOf(name: string): string {
    return `${apiUrlOf(this.runtime)} ${name.toLowerCase()}`;
  }

  async read(ref: IssueRef, freshness: Freshness): Promise<IssueCopy> {
    const cache = new Cache<IssueRecord>(this.runtime, 'issues');
    let copy: IssueCopy = { ageMs: 0 };
    try {
      const key = this.keyOf(spellIssue(ref));
      const cached = cache.get(key);
      // A missing issue is asked for each time: it may be filed, or a token set, a moment later.
      if (cached && cached.value.kind !== 'missing') copy = { record: cached.value, ageMs: Math.max(cached.ageMs, 1) };
      const isRecent = copy.record && copy.ageMs < ISSUE_FRESH_MS;
      if (freshness === 'cached' || (freshness === 'recent' && isRecent)) return copy;
      const { fetchIssue } = await import('./fetch-issue.ts');
      const record = await fetchIssue(await this.connect(), ref, freshness === 'fresh' ? undefined : copy.record);
      cache.set(key, record);
      return { record, ageMs: 0 };
    } catch (error) {
      return { ...copy, failure: reasonOf(error) };
    }
  }

  /** The logins on the owners list of `repo`. It is a help, not a need: on any failure the last list stands, or none. */
  async owners(repo: string, mayAsk: boolean): Promise<string[]> {
    const cache = new Cache<string[]>(this.runtime, 'owners');
    const cached = cache.get(this.keyOf(repo));
    const isDue = mayAsk && !(cached && cached.ageMs < OWNERS_FRESH_MS);
    if (!isDue || !this.client || this.client.remaining <= RESERVED_REQUESTS) return cached?.value ?? [];
    const owners = await fetchOwners(this.client, repo).catch(ignoreFailure);
    if (owners) cache.set(this.keyOf(repo), owners);
    return owners ?? cached?.value ?? [];
  }

  async search(repo: string, words: string, most: number): Promise<{ total: number; issues: IssueSummary[] }> {
    const { searchIssues } = await import('./fetch-issue.ts');
    return searchIssues(await this.connect(), repo, words, most);
  }
}
