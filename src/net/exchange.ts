import type { ClientRequest, IncomingMessage } from 'node:http';
import type { RequestOptions } from 'node:https';
import { GcrError } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import { explainSocketError, NetworkError } from './network-error.ts';
import { bareHost } from './proxy.ts';
import { agentFor } from './spare-connections.ts';
import type { TlsOptions } from './tls.ts';
import { proxyHeaders, type Tunnel, withTunnel } from './tunnel.ts';

export interface HttpResponse {
  status: number;
  /** Names are lower case. */
  headers: Record<string, string>;
  /** Each WWW-Authenticate header. */
  challenges: string[];
  body: Buffer;
  /** Where the reply came from, after redirects. */
  url: string;
}

/** One request on one connection. */
export interface Exchange {
  method: string;
  url: URL;
  headers: Record<string, string>;
  body: string | undefined;
  enoughBytes: number | undefined;
  proxy: URL | undefined;
  tls: TlsOptions;
  /** Its reason makes the error, given whether the server was reached. */
  signal: AbortSignal;
}

export type AbortReason = (connected: boolean) => GcrError;

export function basicAuthorization(username: string, password: string): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}

function oversized(host: string): NetworkError {
  return new NetworkError(`the reply from ${host} is too large`, 'unusable', true, {
    why: `The limit is ${LIMITS.replyBytes / 1024 / 1024} MiB.`,
    next: "Run 'gcr doctor' to check that this is the right server.",
  });
}

async function optionsFor({ method, url, headers, proxy, tls }: Exchange, tunnel?: Tunnel): Promise<RequestOptions> {
  const common = { method, headers, ...tls };
  const path = url.pathname + url.search;
  const at = (peer: URL): RequestOptions => ({ protocol: peer.protocol, host: bareHost(peer), port: peer.port });
  if (!proxy) return { ...common, ...at(url), path };
  if (!tunnel) {
    const all = { ...headers, ...proxyHeaders(proxy), host: url.host };
    return { ...common, ...at(proxy), path: url.origin + path, headers: all };
  }
  const secure = await import('node:tls');
  return {
    ...common,
    ...at(url),
    path,
    agent: tunnel.agent,
    // The agent forgets a host that is an address, and the certificate would be held against "localhost".
    checkServerIdentity: (_host, certificate) => secure.checkServerIdentity(bareHost(url), certificate),
  };
}

async function open(exchange: Exchange, tunnel?: Tunnel): Promise<ClientRequest> {
  const options = await optionsFor(exchange, tunnel);
  const { Agent, request } = await (options.protocol === 'https:' ? import('node:https') : import('node:http'));
  try {
    return request({ agent: agentFor(options.protocol ?? '', Agent), ...options });
  } catch (error) {
    throw new GcrError(`cannot make a request to ${exchange.url.host}`, {
      why: (error as Error).message,
      next: "Run 'git config --show-origin --get-regexp ^http', and check the headers and files that it lists.",
    });
  }
}

function proxyRefusal(proxy: URL, url: URL, status: number): NetworkError {
  return new NetworkError(`the proxy ${proxy.host} refused the way to ${url.host}`, 'unreachable', false, {
    why: `It answered HTTP ${status}.`,
    next: status === 407 ? 'Give the proxy as http://USER:PASSWORD@HOST:PORT.' : 'Check http.proxy and no_proxy.',
  });
}

/** `headers` would join them into one, and Bun has no `headersDistinct`. */
function challengesIn({ rawHeaders }: IncomingMessage): string[] {
  return rawHeaders.filter((_, at) => at % 2 === 1 && rawHeaders[at - 1]?.toLowerCase() === 'www-authenticate');
}

function receive(request: ClientRequest, { url, body, proxy, signal, enoughBytes }: Exchange): Promise<HttpResponse> {
  const peer = proxy ? `${url.host} (through the proxy ${proxy.host})` : url.host;
  let connected = false;
  return new Promise((resolve, reject) => {
    const fail = (error: GcrError): void => {
      reject(error);
      request.destroy();
    };
    const onAbort = (): void => fail((signal.reason as AbortReason)(connected));
    const onError = (error: Error): void => fail(explainSocketError(error, peer, connected));
    const onResponse = (response: IncomingMessage): void => {
      const status = response.statusCode ?? 0;
      const chunks: Buffer[] = [];
      let size = 0;
      const finish = (): void => {
        const headers = Object.fromEntries(Object.entries(response.headers).map(([name, all]) => [name, `${all}`]));
        const challenges = challengesIn(response);
        resolve({ status, headers, challenges, body: Buffer.concat(chunks), url: url.href });
      };
      response.on('error', onError).on('end', finish);
      response.on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        size += chunk.length;
        if (size > LIMITS.replyBytes) fail(oversized(url.host));
        if (enoughBytes === undefined || size < enoughBytes) return;
        finish();
        request.destroy();
      });
      if (proxy && status === 407) fail(proxyRefusal(proxy, url, status));
      if (!enoughBytes && Number(response.headers['content-length']) > LIMITS.replyBytes) fail(oversized(url.host));
    };
    request.on('error', onError).on('response', onResponse);
    request.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
      if (proxy && statusCode !== 200) fail(proxyRefusal(proxy, url, statusCode));
    });
    request.on('socket', (socket) => {
      connected = !socket.connecting;
      if (!connected) socket.once(url.protocol === 'https:' ? 'secureConnect' : 'connect', () => (connected = true));
    });
    request.on('close', () => signal.removeEventListener('abort', onAbort));
    signal.addEventListener('abort', onAbort);
    if (signal.aborted) onAbort();
    else request.end(body);
  });
}

async function inflated(reply: HttpResponse, host: string): Promise<HttpResponse> {
  const { 'content-encoding': encoding, 'content-length': _length, ...headers } = reply.headers;
  if (encoding !== 'gzip' || reply.body.length === 0) return reply;
  const { gunzipSync } = await import('node:zlib');
  try {
    return { ...reply, headers, body: gunzipSync(reply.body, { maxOutputLength: LIMITS.replyBytes }) };
  } catch (error) {
    if (error instanceof RangeError) throw oversized(host);
    throw new NetworkError(`the reply from ${host} was damaged on the way`, 'dropped', true);
  }
}

export async function perform(exchange: Exchange): Promise<HttpResponse> {
  const { proxy, url } = exchange;
  const run = async (tunnel?: Tunnel): Promise<HttpResponse> => receive(await open(exchange, tunnel), exchange);
  return inflated(await (proxy && url.protocol === 'https:' ? withTunnel(proxy, run) : run()), url.host);
}
