import type { Account, Change } from '../model/change.ts';
import { GcrError, ignoreFailure } from '../model/errors.ts';
import { inBackground } from '../model/lazy.ts';
import { Cache } from '../system/cache.ts';
import type { Runtime } from '../system/runtime.ts';
import { readAccount } from './accounts.ts';
import { Deadline, once } from './deadline.ts';
import { ADDRESS_MAX_AGE_MS } from './http-server.ts';
import type { RestClient } from './rest.ts';
import { readByRest, searchByRest } from './rest-changes.ts';
import { anyOf, idTerms, numberTerms, OWN_TERMS, searchInBatches } from './search.ts';
import type { CallOptions, GerritServer, QueryOptions } from './server.ts';
import type { Ssh } from './ssh.ts';
import { type ChangeRow, changeOfRow, queryBySsh, webUrlIn } from './ssh-query.ts';

/** Within Gerrit's limit on terms, and Windows' on a command line. */
const TERMS_PER_CALL = 500;
/** The pages may be behind a firewall that SSH is not. What they add is not worth a long wait. */
const EXTRAS_DEADLINE_MS = 3000;

export class SshServer implements GerritServer {
  private readonly cache: Cache<string>;
  private readonly cacheKey: string;
  private client: RestClient | undefined;
  /** Undefined until a setting, the cache or a change has told it. */
  webUrl: string | undefined;

  constructor(
    runtime: Runtime,
    readonly ssh: Ssh,
    namedWebUrl: string | undefined,
    private readonly restAt: (webUrl: string) => RestClient,
  ) {
    this.cache = new Cache(runtime, 'web-addresses');
    this.cacheKey = `${ssh.url.host}:${ssh.url.port ?? ''}`;
    this.webUrl = namedWebUrl ?? this.cache.get(this.cacheKey, ADDRESS_MAX_AGE_MS)?.value;
  }

  get project(): string {
    return this.ssh.url.path;
  }

  private learnFrom([row]: ChangeRow[]): void {
    if (this.webUrl || !row) return;
    this.webUrl = webUrlIn(row);
    if (this.webUrl) this.cache.set(this.cacheKey, this.webUrl);
  }

  /** Any one change that matches. */
  async sample(query: string, options?: CallOptions): Promise<ChangeRow | undefined> {
    const { rows } = await queryBySsh(this.ssh, `${query} limit:1`.trim(), [], options);
    this.learnFrom(rows);
    return rows[0];
  }

  private readonly findPages = once((deadline) => this.sample('', deadline));

  async rest(options?: CallOptions): Promise<RestClient> {
    if (!this.webUrl) await this.findPages(new Deadline(options));
    if (!this.webUrl) {
      throw new GcrError(`gcr cannot tell the web address of ${this.ssh.url.host}`, {
        why: "This needs Gerrit's REST API, and the remote is an SSH one.",
        next: "Run 'git config gcr.gerrit URL' with the address of Gerrit's pages.",
      });
    }
    this.client ??= this.restAt(this.webUrl);
    return this.client;
  }

  /** What REST can add, or undefined when it cannot be reached in good time. */
  async extra<T>(outer: Deadline, ask: (rest: RestClient, deadline: Deadline) => Promise<T>): Promise<T | undefined> {
    try {
      const rest = await this.rest(outer);
      return await ask(rest, new Deadline({ deadlineMs: Math.min(outer.deadlineMs, EXTRAS_DEADLINE_MS) }));
    } catch (error) {
      return ignoreFailure(error);
    }
  }

  private async allPages(query: string, review: boolean, deadline: Deadline): Promise<Change[]> {
    const flags = ['--patch-sets', ...(review ? ['--current-patch-set', '--all-reviewers', '--comments'] : [])];
    const rows: ChangeRow[] = [];
    for (let more = true; more; ) {
      const page = await queryBySsh(this.ssh, query, [...flags, `--start ${rows.length}`], deadline);
      rows.push(...page.rows);
      more = page.more;
    }
    this.learnFrom(rows);
    return rows.flatMap((row) => changeOfRow(row, review) ?? []);
  }

  /** SSH says which changes there are, since it is always signed in. REST tells more of their review. */
  private async search(terms: string[], project: string | undefined, options: QueryOptions): Promise<Change[]> {
    const { review = false } = options;
    const deadline = new Deadline(options);
    const askRest = (): Promise<Change[] | undefined> =>
      this.extra(deadline, (rest, { deadlineMs }) => searchByRest(rest, terms, project, { review, deadlineMs }));
    const early = review && this.webUrl ? inBackground(askRest()) : undefined;
    const changes = await searchInBatches(terms, TERMS_PER_CALL, (batch) =>
      this.allPages(anyOf(batch, project), review, deadline),
    );
    if (!review || changes.length === 0) return changes;
    const richer = new Map(
      (await (early ?? askRest()))?.map((change) => [change.current.ref + change.current.commit, change]),
    );
    return changes.map((change) => richer.get(change.current.ref + change.current.commit) ?? change);
  }

  async findChanges(changeIds: string[], options: QueryOptions = {}): Promise<Change[]> {
    const found = await this.search(idTerms(changeIds), this.project, options);
    return found.filter(({ project }) => project === this.project);
  }

  findByNumber(numbers: number[], options: QueryOptions = {}): Promise<Change[]> {
    return this.search(numberTerms(numbers), undefined, options);
  }

  findOwn(options: QueryOptions = {}): Promise<Change[]> {
    return this.search(OWN_TERMS, undefined, options);
  }

  async refresh(change: Pick<Change, 'project' | 'number'>, options: QueryOptions = {}): Promise<Change> {
    const { review = false } = options;
    const deadline = new Deadline(options);
    const read = await this.extra(deadline, (rest, { deadlineMs }) => readByRest(rest, change, { review, deadlineMs }));
    const fresh = read ?? (await this.allPages(`change:${change.number}`, review, deadline))[0];
    if (fresh) return fresh;
    throw new GcrError(`change ${change.number} is gone from ${this.ssh.url.host}, or hidden from you`);
  }

  private readonly account = once(async (deadline): Promise<Account | undefined> => {
    const owner = (await this.sample('owner:self', deadline))?.owner;
    const { user } = this.ssh.url;
    if (owner || !user) return owner;
    const found = await this.extra(deadline, (rest, short) => readAccount(rest, user, short));
    // Gerrit also takes the name as a prefix of other people's.
    return found?.username === user ? found : { username: user };
  });

  self(options?: CallOptions): Promise<Account | undefined> {
    return this.account(new Deadline(options));
  }
}
