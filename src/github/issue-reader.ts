import { reasonOf } from '../model/errors.ts';
import type { GitConfig } from '../model/git-config.ts';
import { type IssueRef, spellIssue } from '../model/issue-ref.ts';
import { Cache } from '../system/cache.ts';
import type { Runtime } from '../system/runtime.ts';
import type { GitHubClient } from './client.ts';
import { apiUrlOf } from './endpoint.ts';
import type { IssueRecord } from './thread.ts';

/** Without a token even an unchanged answer costs one of 60 requests an hour, so the cache goes by time. */
export const FRESH_MS = 15 * 60_000;

export interface IssueReading {
  /** Absent when GitHub failed and the cache is empty. */
  record?: IssueRecord;
  /** How long ago GitHub gave the record; 0 for just now. */
  ageMs: number;
  /** Why GitHub gave no answer. A record beside it is stale. */
  failure?: string;
}

/** Reads issues from the cache, and from GitHub only when that is too old. Await each read: GitHub wants one at a time. */
export class IssueReader {
  private readonly cache: Cache<IssueRecord>;
  private readonly deadline: number;
  private client: GitHubClient | undefined;

  /** `deadlineMs` covers all reads together. */
  constructor(
    private readonly runtime: Runtime,
    private readonly config: GitConfig,
    deadlineMs: number,
  ) {
    this.cache = new Cache(runtime, 'issues');
    this.deadline = Date.now() + deadlineMs;
  }

  /** Where a token came from that GitHub turned down. */
  get rejectedToken(): string | undefined {
    return this.client?.rejectedToken;
  }

  private async fetch(ref: IssueRef, known: IssueRecord | undefined): Promise<IssueRecord> {
    const [{ GitHubClient }, { fetchIssue }, { createTransport }] = await Promise.all([
      import('./client.ts'),
      import('./fetch-issue.ts'),
      import('../net/transport.ts'),
    ]);
    this.client ??= await GitHubClient.open(this.runtime, createTransport(this.runtime, this.config), this.deadline);
    return fetchIssue(this.client, ref, known);
  }

  async read(ref: IssueRef, { refresh = false } = {}): Promise<IssueReading> {
    let cached: { value: IssueRecord; ageMs: number } | undefined;
    try {
      const key = `${apiUrlOf(this.runtime)} ${spellIssue(ref).toLowerCase()}`;
      cached = this.cache.get(key);
      // A missing issue is asked for each time: it may be filed, or a token set, a moment later.
      if (cached?.value.kind === 'missing') cached = undefined;
      if (cached && cached.ageMs < FRESH_MS && !refresh) return { record: cached.value, ageMs: cached.ageMs };
      const record = await this.fetch(ref, refresh ? undefined : cached?.value);
      this.cache.set(key, record);
      return { record, ageMs: 0 };
    } catch (error) {
      return { record: cached?.value, ageMs: cached?.ageMs ?? 0, failure: reasonOf(error) };
    }
  }
}
