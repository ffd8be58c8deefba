import { lazy } from '../model/lazy.ts';
import type { Credential, StoredCredentials } from '../net/credentials.ts';
import type { HttpRequest, HttpResponse, Transport } from '../net/transport.ts';
import type { Cache } from '../system/cache.ts';
import { passwordPage } from './address.ts';
import { Deadline } from './deadline.ts';
import { NotGerritError, SignInError } from './errors.ts';

/** git's credential helpers for one URL. */
export interface Helpers {
  /** Whether one of them may do more than hand out what it keeps, such as open a browser. */
  readonly canSignIn: boolean;
  /** What can be had without troubling the user. */
  kept(timeoutMs: number): Promise<Credential | undefined>;
  /** Asks in earnest. Whatever they gave before has been turned down. */
  next(challenges: string[], timeoutMs: number): Promise<Credential | undefined>;
}

export interface Keyring {
  /** The URL that git files these credentials under. It may hold a password. */
  gitUrl: string;
  stored(): StoredCredentials;
  helpers?: Helpers;
  /** What each server says in WWW-Authenticate. Knowing it saves asking for a 401. */
  challenges?: Cache<string[]>;
}

type SessionRequest = Omit<HttpRequest, 'deadlineMs'>;

const CHALLENGE_MAX_AGE_MS = 7 * 24 * 3600 * 1000;

// A front end may say so under another status than 401.
function turnsDown({ status, body }: HttpResponse): boolean {
  const saysSo = (): boolean => /invalid authentication credentials/i.test(body.toString('utf8', 0, 4000));
  return status === 401 || ((status === 400 || status === 403) && saysSo());
}

function requireSameOrigin(asked: URL, answered: URL): void {
  if (asked.origin === answered.origin) return;
  throw new NotGerritError(`${asked.host} redirects to ${answered.origin}, which wants a sign-in`, {
    why: 'gcr does not carry credentials from one server to another.',
    next: "If the server has moved, run 'git remote set-url' with its new address.",
  });
}

/** Requests to one server, signed in as git would be. Without a keyring they are anonymous on purpose. */
export class Session {
  private readonly stored = lazy(() => this.keyring?.stored());
  private readonly untried = lazy(() => [...(this.stored()?.credentials ?? [])]);
  private readonly helpers = lazy(() => (this.stored()?.asksHelper ? this.keyring?.helpers : undefined));
  private current: Promise<Credential | undefined> | undefined;
  /** What took the place of each credential, or of none. Requests that fail side by side share one. */
  private readonly successors = new Map<Credential | undefined, Promise<Credential | undefined>>();
  private readonly approvals = new Map<Credential, Promise<void> | undefined>();
  private hasAskedStores = false;
  private isNeeded = false;

  constructor(
    private readonly transport: Transport,
    private readonly keyring: Keyring | undefined,
  ) {}

  get gitUrl(): string | undefined {
    return this.keyring?.gitUrl;
  }

  /** Whether a helper may sign the user in, as by opening a browser. */
  get hasSignInHelper(): boolean {
    return this.helpers()?.canSignIn ?? false;
  }

  private async nextKept(deadline: Deadline): Promise<Credential | undefined> {
    const stored = this.untried().shift();
    if (stored || this.hasAskedStores) return stored;
    this.hasAskedStores = true;
    return this.helpers()?.kept(deadline.deadlineMs);
  }

  /** The credential that the next request will carry. Nobody is troubled for one. */
  credential(deadline: Deadline): Promise<Credential | undefined> {
    this.current ??= this.nextKept(deadline);
    return deadline.excluding(this.current);
  }

  /** Whether there is a credential, or a helper that may come up with one. */
  async hasMeans(): Promise<boolean> {
    return this.hasSignInHelper || (await this.credential(new Deadline()).catch(() => true)) !== undefined;
  }

  /** A helper picks its scheme by the server's challenge. */
  private async challengesOf(webUrl: string, { deadlineMs }: Deadline): Promise<string[]> {
    const cache = this.keyring?.challenges;
    const known = cache?.get(webUrl, CHALLENGE_MAX_AGE_MS)?.value;
    if (known) return known;
    const { challenges } = await this.transport({ method: 'GET', url: `${webUrl}a/accounts/self`, deadlineMs });
    if (challenges.length > 0) cache?.set(webUrl, challenges);
    return challenges;
  }

  private replace(
    refused: Credential | undefined,
    webUrl: string,
    deadline: Deadline,
    reply?: HttpResponse,
  ): Promise<Credential | undefined> {
    const find = async (): Promise<Credential | undefined> => {
      const next =
        (await this.nextKept(deadline)) ??
        (await this.helpers()?.next(
          reply?.challenges ?? (await this.challengesOf(webUrl, deadline)),
          deadline.deadlineMs,
        ));
      if (next || !refused) return next;
      throw new SignInError(`${new URL(webUrl).host} did not accept ${refused.source}`, true, {
        why: 'It is wrong or has expired.',
        next: `Get a new one at ${passwordPage(webUrl)} and run 'gcr setup'.`,
      });
    };
    this.isNeeded = true;
    const successor = this.successors.get(refused) ?? find();
    if (!this.successors.has(refused)) {
      this.successors.set(refused, successor);
      // Reads go on anonymously when the helper fails.
      this.current = refused ? successor : successor.catch(() => undefined);
    }
    return deadline.excluding(successor);
  }

  /** A credential for work that needs an account, from a helper that signs the user in if need be. */
  async signIn(webUrl: string, deadline: Deadline): Promise<Credential | undefined> {
    this.isNeeded = true;
    const credential = await this.credential(deadline);
    return credential ?? (this.hasSignInHelper ? this.replace(undefined, webUrl, deadline) : undefined);
  }

  /** Like git, it reports success once. A mere read does not, which spares a process. */
  async approve(credential: Credential | undefined): Promise<void> {
    if (!credential || !this.isNeeded) return;
    if (!this.approvals.has(credential)) this.approvals.set(credential, credential.approve?.());
    await this.approvals.get(credential);
  }

  /** The error for a call that needs an account when there is none to offer. */
  notSignedIn(webUrl: string): SignInError {
    const what = `you are not signed in to ${new URL(webUrl).host}`;
    if (!this.keyring) {
      return new SignInError(what, false, {
        why: 'That is not the address of your remote, and gcr sends credentials only where you chose.',
        next: `If you trust it, run 'git config gcr.gerrit ${webUrl}'.`,
      });
    }
    const expiredIn = this.stored()?.expiredIn;
    return new SignInError(what, false, {
      why: expiredIn ? `The cookie in ${expiredIn} has expired.` : 'git has no cookie or stored password for it.',
      next: `Get a password at ${passwordPage(webUrl)} and run 'gcr setup'.`,
    });
  }

  /** Tries each credential in turn. A request that was turned down had no effect, so even a write is sent again. */
  async send(webUrl: string, build: (signedIn: boolean) => SessionRequest, deadline: Deadline): Promise<HttpResponse> {
    for (let credential = await this.credential(deadline); ; ) {
      const request = build(credential !== undefined);
      const headers = { ...request.headers, ...credential?.headers, ...this.stored()?.ambient };
      const reply = await this.transport({ ...request, headers, deadlineMs: deadline.deadlineMs });
      if (!turnsDown(reply)) {
        if (reply.status < 300) await this.approve(credential);
        return reply;
      }
      requireSameOrigin(new URL(request.url), new URL(reply.url));
      credential = await this.replace(credential, webUrl, deadline, reply);
      if (!credential) throw this.notSignedIn(webUrl);
    }
  }
}
