import { setMaxListeners } from 'node:events';
import { GcrError, interruption } from '../model/errors.ts';
import { type GitConfig, isTrue } from '../model/git-config.ts';
import type { Runtime } from '../system/runtime.ts';
import { type AbortReason, type Exchange, type HttpResponse, perform } from './exchange.ts';
import { HttpSettings } from './http-settings.ts';
import { NetworkError } from './network-error.ts';
import { proxyFor } from './proxy.ts';
import { systemAuthorities, tlsOptionsOf } from './tls.ts';

export { type HttpResponse, NetworkError };

export interface HttpRequest {
  method: string;
  url: string;
  headers?: Record<string, string>;
  body?: string;
  /** The whole request, with its retries and redirects. */
  deadlineMs: number;
  /** Hangs up once this much of the body has come. */
  enoughBytes?: number;
}

/** Any status is a reply, for the caller to judge. Getting none is a NetworkError. */
export type Transport = (request: HttpRequest) => Promise<HttpResponse>;

/** A git remote whose settings hold for every request, though its API may be on another host or path. */
export interface RouteOf {
  name: string;
  url: string;
}

const PAUSES_MS = [100, 400, 1200];
const BUSY = [429, 502, 503, 504];
const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;
/** Any other header may be a credential, and stays with the origin that it was meant for. */
const PUBLIC_HEADERS = ['accept', 'accept-encoding', 'user-agent'];

function httpUrl(text: string, base?: URL): URL | undefined {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') return undefined;
  return Object.assign(url, { username: '', password: '' });
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    signal.addEventListener('abort', () => resolve(clearTimeout(timer)));
  });
}

function retryAfterMs({ headers }: HttpResponse): number {
  const value = headers['retry-after'] ?? '';
  return (/^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
}

async function performTrusting(exchange: Exchange): Promise<HttpResponse> {
  try {
    return await perform(exchange);
  } catch (error) {
    const untrusted = error instanceof NetworkError && error.fault === 'certificate' && !exchange.tls.ca;
    const ca = untrusted ? await systemAuthorities() : [];
    if (ca.length === 0) throw error;
    return perform({ ...exchange, tls: { ...exchange.tls, ca } });
  }
}

async function performPatiently(exchange: Exchange, endsAt: number): Promise<HttpResponse> {
  for (const usual of exchange.method === 'GET' ? PAUSES_MS : []) {
    const fits = (ms: number): boolean => Date.now() + ms + usual < endsAt;
    let waitMs = usual;
    try {
      const reply = await performTrusting(exchange);
      waitMs = Math.max(usual, retryAfterMs(reply));
      if (!BUSY.includes(reply.status) || !fits(waitMs)) return reply;
    } catch (error) {
      if (!(error instanceof NetworkError && error.fault === 'dropped' && fits(waitMs))) throw error;
    }
    await pause(waitMs, exchange.signal);
  }
  return performTrusting(exchange);
}

/** Where a reply sends the request on to. A write goes on only unchanged, and only within its origin. */
function redirectOf({ status, headers }: HttpResponse, method: string, from: URL): URL | undefined {
  const to = REDIRECTS.includes(status) && headers.location ? httpUrl(headers.location, from) : undefined;
  return method === 'GET' || (status >= 307 && to?.origin === from.origin) ? to : undefined;
}

function headersOf({ headers = {}, enoughBytes }: HttpRequest): Record<string, string> {
  const own = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  return { 'user-agent': 'gcr', ...(enoughBytes ? {} : { 'accept-encoding': 'gzip' }), ...Object.fromEntries(own) };
}

function settingsFor(runtime: Runtime, config: GitConfig, url: URL, remote?: RouteOf): HttpSettings {
  return new HttpSettings(runtime, config, remote ? new URL(remote.url) : url);
}

/** The proxy through which a transport reaches `url`. */
export function proxyTo(runtime: Runtime, config: GitConfig, url: URL, remote?: RouteOf): URL | undefined {
  const own = remote && config.get(`remote.${remote.name}.proxy`);
  return proxyFor(url, own ?? settingsFor(runtime, config, url, remote).get('proxy'), runtime.env);
}

/** HTTP that goes the way git goes: through its proxy, and trusting its certificates. It adds no credentials. */
export function createTransport(runtime: Runtime, config: GitConfig, remote?: RouteOf): Transport {
  const { env } = runtime;

  function routeTo(url: URL): Pick<Exchange, 'proxy' | 'tls'> & { follows: boolean } {
    const settings = settingsFor(runtime, config, url, remote);
    return {
      proxy: proxyTo(runtime, config, url, remote),
      tls: url.protocol === 'https:' ? tlsOptionsOf(settings, env) : {},
      follows: isTrue(settings.get('followredirects') ?? 'true'),
    };
  }

  async function follow(request: HttpRequest, start: URL, signal: AbortSignal): Promise<HttpResponse> {
    const { body, enoughBytes } = request;
    const method = request.method.toUpperCase();
    const endsAt = Date.now() + request.deadlineMs;
    let [url, headers] = [start, headersOf(request)];
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const { proxy, tls, follows } = routeTo(url);
      if (runtime.verbosity > 1 && method === 'GET') runtime.trace(`GET ${url.href}`);
      const reply = await performPatiently({ method, url, headers, body, enoughBytes, proxy, tls, signal }, endsAt);
      const next = redirectOf(reply, method, url);
      if (!next || !follows) return reply;
      if (next.origin !== url.origin) {
        headers = Object.fromEntries(Object.entries(headers).filter(([name]) => PUBLIC_HEADERS.includes(name)));
      }
      url = next;
    }
    throw new NetworkError(`${start.host} redirects without end`, 'unusable', false, {
      next: "If a login page is in the way, sign in there. 'gcr doctor' tests the way to the server.",
    });
  }

  return async (request) => {
    const url = httpUrl(request.url);
    if (!url) throw new GcrError('gcr was given a server address that is not an http or https URL');
    if (runtime.signal.aborted) throw interruption();
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    const stop = (reason: AbortReason): void => controller.abort(reason);
    const onInterrupt = (): void => stop(interruption);
    const silence = `${url.host} gave no answer in ${Math.max(Math.round(request.deadlineMs / 1000), 1)} s`;
    const timer = setTimeout(
      () => stop((connected) => new NetworkError(silence, 'timeout', connected)),
      Math.max(request.deadlineMs, 0),
    );
    runtime.signal.addEventListener('abort', onInterrupt);
    try {
      return await follow(request, url, controller.signal);
    } finally {
      clearTimeout(timer);
      runtime.signal.removeEventListener('abort', onInterrupt);
    }
  };
}
