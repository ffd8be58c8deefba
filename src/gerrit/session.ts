import { lazy } from '../model/lazy.ts';
import type { Credential, StoredCredentials } from '../net/credentials.ts';
import type { HttpRequest, HttpResponse, Transport } from '../net/transport.ts';
import { passwordPage } from './address.ts';
import { type Deadline, once } from './deadline.ts';
import { NotGerritError, SignInError } from './errors.ts';

export interface Keyring {
  /** The URL that git files these credentials under. It may hold a password. */
  gitUrl: string;
  stored(): StoredCredentials;
  fromHelper(deadline: Deadline): Promise<Credential | undefined>;
}

type SessionRequest = Omit<HttpRequest, 'deadlineMs'>;

// A front end may say so under another status than 401.
function turnsDown({ status, body }: HttpResponse): boolean {
  const saysSo = (): boolean => /invalid authentication credentials/i.test(body.toString('utf8', 0, 1000));
  return status === 401 || ((status === 400 || status === 403) && saysSo());
}

/** Requests to one server, signed in as git would be. Without a keyring they are anonymous on purpose. */
export class Session {
  private readonly stored = lazy(() => this.keyring?.stored());
  private readonly fromHelper = once(async (deadline) => this.keyring?.fromHelper(deadline));
  /** The place of the first credential that has not been turned down. */
  private place = 0;

  constructor(
    private readonly transport: Transport,
    private readonly keyring: Keyring | undefined,
  ) {}

  get gitUrl(): string | undefined {
    return this.keyring?.gitUrl;
  }

  private async credentialAt(place: number, deadline: Deadline): Promise<Credential | undefined> {
    const { credentials = [], asksHelper = false } = this.stored() ?? {};
    return place === credentials.length && asksHelper ? this.fromHelper(deadline) : credentials[place];
  }

  /** The credential that the next request will carry. */
  credential(deadline: Deadline): Promise<Credential | undefined> {
    return this.credentialAt(this.place, deadline);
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
    for (let place = this.place; ; place++) {
      const credential = await this.credentialAt(place, deadline);
      const request = build(credential !== undefined);
      const headers = { ...request.headers, ...credential?.headers, ...this.stored()?.ambient };
      const reply = await this.transport({ ...request, headers, deadlineMs: deadline.deadlineMs });
      if (!turnsDown(reply)) return reply;
      const [asked, answered] = [new URL(request.url), new URL(reply.url)];
      if (asked.origin !== answered.origin) {
        throw new NotGerritError(`${asked.host} redirects to ${answered.origin}, which wants a sign-in`, {
          why: 'gcr does not carry credentials from one server to another.',
          next: "If the server has moved, run 'git remote set-url' with its new address.",
        });
      }
      if (!credential) throw this.notSignedIn(webUrl);
      if (!(await this.credentialAt(place + 1, deadline))) {
        throw new SignInError(`${asked.host} did not accept ${credential.source}`, true, {
          why: 'It is wrong or has expired.',
          next: `Get a new one at ${passwordPage(webUrl)} and run 'gcr setup'.`,
        });
      }
      this.place = Math.max(this.place, place + 1);
    }
  }
}
