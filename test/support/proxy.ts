// A loopback proxy in front of a real server. It signs cookies and bearer tokens in, and adds TLS and faults.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';

/** Each gets the request, the response, and `forward(onReply?)`, which asks the real server. */
export const faults = {
  stall: () => {},
  reset: (request) => request.socket.resetAndDestroy(),
  truncate: (request, response, forward) =>
    forward((reply) => {
      response.writeHead(reply.statusCode, {
        'content-type': reply.headers['content-type'],
        'content-length': 100_000,
      });
      reply.once('data', (chunk) => response.write(chunk.subarray(0, 20), () => request.socket.destroy()));
    }),
  /** The server acts on the request, but the client never hears. */
  loseReply: (request, _response, forward) =>
    forward((reply) => reply.resume().on('end', () => request.socket.destroy())),
  /** On a connection that it has used before, git's curl by itself repeats a request that gets no reply. */
  closeAfterReply: (_request, response, forward) => {
    response.setHeader('connection', 'close');
    forward();
  },
  status:
    (code, headers = {}, body = '') =>
    (_request, response) =>
      response.writeHead(code, headers).end(body),
  redirect: (origin) => (request, response) => response.writeHead(302, { location: origin + request.url }).end(),
  loginPage: (_request, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><title>Sign in</title><form></form>'),
};

/** A certificate for 127.0.0.1. `file` is what http.sslCAInfo should name. */
export function makeCertificate(folder, names = '') {
  const [keyFile, file] = [join(folder, 'tls.key'), join(folder, 'tls.crt')];
  const subject = ['-subj', '/CN=127.0.0.1', '-addext', `subjectAltName=IP:127.0.0.1${names}`];
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', keyFile];
  execFileSync('openssl', ['req', '-x509', ...key, '-out', file, '-days', '2', ...subject], { stdio: 'ignore' });
  return { key: readFileSync(keyFile), cert: readFileSync(file), file };
}

/** A cookie file that signs `user` in at a proxy. git-codereview wants the host with its port, and git without. */
export function cookieFileFor(url, user) {
  const { host, hostname } = new URL(url);
  const line = (domain) => `${domain}\tFALSE\t/\tFALSE\t2147483647\to\t${user.username}=${user.password}\n`;
  return line(hostname) + line(host);
}

/** With `subPath` (such as '/r'), the server appears under that path alone. */
export async function startProxy(target, { tls = undefined, subPath = '' } = {}) {
  const requests: { method; url; headers; port }[] = [];
  let injected: { fault; pattern: RegExp; times: number }[] = [];

  const handle = (request, response) => {
    requests.push({
      method: request.method,
      url: request.url,
      headers: request.headers,
      port: request.socket.remotePort,
    });
    if (!request.url.startsWith(`${subPath}/`)) return response.writeHead(404).end('Not found');
    const headers = { ...request.headers, connection: 'close' };
    const [, username, password] = /(?:^|; *)o=([^=;]+)=([^;]+)/.exec(headers.cookie ?? '') ?? [];
    if (username) headers.authorization = `Basic ${btoa(`${username}:${password}`)}`;
    if (/^Bearer /.test(headers.authorization ?? '')) headers.authorization = `Basic ${headers.authorization.slice(7)}`;
    const relay = (reply) => {
      const { connection: _closed, ...kept } = reply.headers;
      reply.pipe(response.writeHead(reply.statusCode, kept));
    };
    const forward = (onReply = relay) => {
      const onward = http.request(
        target + request.url.slice(subPath.length),
        { method: request.method, headers },
        onReply,
      );
      request.pipe(onward.on('error', () => request.socket.destroy()));
    };
    const due = injected.find(({ pattern, times }) => times > 0 && pattern.test(`${request.method} ${request.url}`));
    if (!due) return forward();
    due.times--;
    due.fault(request, response, forward);
  };

  const server = tls ? https.createServer(tls, handle) : http.createServer(handle);
  const connections = [];
  server.on('connection', (socket) => connections.push(socket.remotePort));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}${subPath}`,
    requests,
    connections,
    /** Applies a fault to the next `times` requests whose "METHOD /path" matches. */
    inject(fault, pattern = /./, times = Number.POSITIVE_INFINITY) {
      injected.push({ fault, pattern, times });
    },
    heal() {
      injected = [];
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
