import { GcrError, orError } from '../model/errors.ts';
import { type HttpResponse, NetworkError } from '../net/transport.ts';
import type { Runtime } from '../system/runtime.ts';
import { Deadline } from './deadline.ts';
import { RestError } from './errors.ts';
import { noAccount, reasonIn, valueIn } from './rest-reply.ts';
import type { CallOptions, GerritRest, WriteOptions } from './server.ts';
import type { Session } from './session.ts';

const WRITE_DEADLINE_MS = 60_000;
const GATEWAY_FAILURES = [502, 503, 504];

function isLostReply(error: unknown): error is GcrError {
  if (error instanceof NetworkError) return error.mayHaveArrived;
  return error instanceof RestError && GATEWAY_FAILURES.includes(error.status);
}

function outcomeUnknown(cause: GcrError): GcrError {
  return new GcrError(cause.message, {
    why: 'The request was sent, so it may have taken effect.',
    next: "Run 'gcr pending' or 'gcr web' to see whether it did, before you run the command again.",
  });
}

/** After a lost reply: the write's outcome if it took effect, else what `otherwise` gives. */
async function recover<T>(error: unknown, landed: WriteOptions<T>['landed'], otherwise: () => Promise<T>): Promise<T> {
  if (!isLostReply(error)) throw error;
  const outcome = landed && (await orError(landed()));
  if (!landed || outcome instanceof GcrError) throw outcomeUnknown(error);
  return outcome === undefined ? otherwise() : outcome;
}

export class RestClient implements GerritRest {
  constructor(
    private readonly runtime: Runtime,
    readonly session: Session,
    readonly webUrl: string,
  ) {}

  /** Signs in if that takes a helper. */
  async isSignedIn(options?: CallOptions): Promise<boolean> {
    return (await this.session.signIn(this.webUrl, new Deadline(options))) !== undefined;
  }

  private async send(
    method: string,
    path: string,
    body: string | undefined,
    deadline: Deadline,
  ): Promise<HttpResponse> {
    const { session, webUrl } = this;
    const headers = { accept: 'application/json', ...(body && { 'content-type': 'application/json; charset=UTF-8' }) };
    const request = (): Promise<HttpResponse> =>
      session.send(
        webUrl,
        (signedIn) => ({ method, url: `${webUrl}${signedIn ? 'a/' : ''}${path.slice(1)}`, headers, body }),
        deadline,
      );
    const wasAnonymous = !(await session.credential(deadline));
    const reply = await request();
    if (reply.status === 400 && path.startsWith('/accounts/self')) throw noAccount(webUrl, reply);
    const wantsAccount =
      reply.status === 403 && /requires login|authentication required|signed-in/i.test(reasonIn(reply));
    const mayBeHidden = reply.status === 404 && path.startsWith('/changes/');
    if (!wasAnonymous || !(wantsAccount || mayBeHidden)) return reply;
    if (await this.isSignedIn(deadline)) return request();
    if (wantsAccount) throw session.notSignedIn(webUrl);
    return reply;
  }

  async get<T>(path: string, options?: CallOptions): Promise<T> {
    const reply = await this.send('GET', path, undefined, new Deadline(options));
    return reply.status === 204 ? (undefined as T) : valueIn(this.webUrl, reply);
  }

  async write<T>(method: 'POST' | 'PUT' | 'DELETE', path: string, options: WriteOptions<T> = {}): Promise<T> {
    const { landed, deadlineMs = WRITE_DEADLINE_MS } = options;
    const body = JSON.stringify(options.body) as string | undefined;
    if (!(await this.isSignedIn({ deadlineMs }))) throw this.session.notSignedIn(this.webUrl);
    this.runtime.trace(`${method} ${this.webUrl}a${path}${body ? ` ${body}` : ''}`);
    if (this.runtime.dryRun) return undefined as T;
    const attempt = async (): Promise<T> => {
      // Each try has the whole allowance: the first may have used it up by stalling.
      const reply = await this.send(method, path, body, new Deadline({ deadlineMs }));
      return reply.status < 300 && reply.body.length === 0 ? (undefined as T) : valueIn(this.webUrl, reply);
    };
    const lastAttempt = (): Promise<T> =>
      attempt().catch((error) => recover(error, landed, () => Promise.reject(error)));
    return attempt().catch((error) => recover(error, landed, lastAttempt));
  }
}
