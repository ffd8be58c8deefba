import type { Account, Change } from '../model/change.ts';
import { GcrError, ignoreFailure } from '../model/errors.ts';
import { Cache } from '../system/cache.ts';
import type { Runtime } from '../system/runtime.ts';
import { readAccount } from './accounts.ts';
import type { GerritLocation } from './address.ts';
import { Deadline, once } from './deadline.ts';
import { NotGerritError, RestError, SignInError } from './errors.ts';
import { RestClient } from './rest.ts';
import { readByRest, searchByRest } from './rest-changes.ts';
import { idTerms, numberTerms, OWN_TERMS } from './search.ts';
import type { CallOptions, GerritServer, QueryOptions } from './server.ts';
import type { Session } from './session.ts';

export const ADDRESS_MAX_AGE_MS = 7 * 24 * 3600 * 1000;

function isWrongPlace(error: unknown): boolean {
  if (error instanceof RestError) return error.status < 429;
  return error instanceof NotGerritError || error instanceof SignInError;
}

export class HttpServer implements GerritServer {
  private readonly cache: Cache<GerritLocation>;
  private readonly cacheKey: string;
  private placement: GerritLocation;
  private readonly isCertain: boolean;

  constructor(
    private readonly runtime: Runtime,
    readonly session: Session,
    readonly placements: [GerritLocation, ...GerritLocation[]],
  ) {
    this.cache = new Cache(runtime, 'placements');
    this.cacheKey = placements[0].webUrl + placements[0].project;
    const remembered = placements.length > 1 ? this.cache.get(this.cacheKey, ADDRESS_MAX_AGE_MS) : undefined;
    const known = placements.find(({ webUrl }) => webUrl === remembered?.value.webUrl);
    this.placement = known ?? placements[0];
    this.isCertain = known !== undefined || placements.length === 1;
  }

  /** Where the remote's path can be read in several ways, this and `webUrl` are a guess until a call has been made. */
  get project(): string {
    return this.placement.project;
  }

  get webUrl(): string {
    return this.placement.webUrl;
  }

  private async discover(deadline: Deadline): Promise<GerritLocation> {
    const failures: GcrError[] = [];
    for (const placement of this.placements) {
      try {
        await new RestClient(this.runtime, this.session, placement.webUrl).get('/config/server/info', deadline);
        this.cache.set(this.cacheKey, placement);
        return placement;
      } catch (error) {
        if (!(error instanceof GcrError && isWrongPlace(error))) throw error;
        failures.push(error);
      }
    }
    const telling = failures.find((error) => !(error instanceof RestError && error.status === 404));
    throw failures.find((error) => error instanceof SignInError) ?? telling ?? this.nothingThere();
  }

  private nothingThere(): NotGerritError {
    return new NotGerritError(`${new URL(this.webUrl).host} did not answer as Gerrit does`, {
      why: "It does not have Gerrit's API.",
      next: "Run 'gcr doctor' to check the remote, or 'git config gcr.gerrit URL' with the address of Gerrit's pages.",
    });
  }

  private readonly client = once(async (deadline) => {
    if (!this.isCertain) this.placement = await this.discover(deadline);
    return new RestClient(this.runtime, this.session, this.webUrl);
  });

  rest(options?: CallOptions): Promise<RestClient> {
    return this.client(new Deadline(options));
  }

  /** For the calls that no Gerrit answers with 404. */
  private async ask<T>(options: CallOptions, call: (rest: RestClient, deadline: Deadline) => Promise<T>): Promise<T> {
    const deadline = new Deadline(options);
    try {
      return await call(await this.client(deadline), deadline);
    } catch (error) {
      throw error instanceof RestError && error.status === 404 ? this.nothingThere() : error;
    }
  }

  /** A private change is left out of an anonymous search without a word, so a gap is a reason to sign in. */
  private search(
    terms: string[],
    inProject: boolean,
    options: QueryOptions,
    hasGap: (found: Change[]) => boolean,
  ): Promise<Change[]> {
    if (terms.length === 0) return Promise.resolve([]);
    return this.ask(options, async (rest, deadline) => {
      const wasAnonymous = !(await this.session.credential(deadline));
      const query = (): Promise<Change[]> =>
        searchByRest(rest, terms, inProject ? this.project : undefined, {
          review: options.review,
          deadlineMs: deadline.deadlineMs,
        });
      const found = await query();
      const triesAgain = wasAnonymous && hasGap(found) && (await rest.isSignedIn(deadline).catch(ignoreFailure));
      return triesAgain ? query() : found;
    });
  }

  async findChanges(changeIds: string[], options: QueryOptions = {}): Promise<Change[]> {
    const terms = idTerms(changeIds);
    const hasGap = (found: Change[]): boolean =>
      terms.some((id) => !found.some(({ changeId }) => changeId === id) && !options.mayBeAbsent?.(id));
    return (await this.search(terms, true, options, hasGap)).filter(({ project }) => project === this.project);
  }

  findByNumber(numbers: number[], options: QueryOptions = {}): Promise<Change[]> {
    const terms = numberTerms(numbers);
    return this.search(terms, false, options, (found) => found.length < terms.length);
  }

  findOwn(options: QueryOptions = {}): Promise<Change[]> {
    return this.ask(options, (rest, { deadlineMs }) =>
      searchByRest(rest, OWN_TERMS, undefined, { review: options.review, deadlineMs }),
    );
  }

  async refresh(change: Pick<Change, 'project' | 'number'>, options: QueryOptions = {}): Promise<Change> {
    const deadline = new Deadline(options);
    return readByRest(await this.client(deadline), change, { review: options.review, deadlineMs: deadline.deadlineMs });
  }

  async self(options: CallOptions = {}): Promise<Account | undefined> {
    const deadline = new Deadline(options);
    if (!(await this.session.credential(deadline))) return undefined;
    return this.ask(deadline, (rest) => readAccount(rest, 'self', deadline));
  }
}
