import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { GitConfig } from '../../src/model/git-config.ts';
import { LIMITS } from '../../src/model/limits.ts';
import { createTransport } from '../../src/net/transport.ts';
import { contextIn } from '../support/context.ts';
import { faults, makeCertificate, startProxy } from '../support/proxy.ts';
import { newWorld } from '../support/story.ts';
import { NOWHERE } from '../support/world.ts';

async function listen(handle) {
  const server = http.createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(server, { url: `http://127.0.0.1:${server.address().port}` });
}

/** A server that says hello, behind a proxy that adds faults. */
async function site(options?) {
  const origin = await listen((_request, response) => response.setHeader('content-type', 'text/plain').end('hello'));
  const proxy = await startProxy(origin.url, options);
  onTestFinished(() => proxy.close());
  return proxy;
}

function client(settings = {}, env = {}, overrides = {}) {
  const config = new GitConfig(Object.entries(settings).reduce((all, [key, value]) => `${all}${key}\n${value}\0`, ''));
  const transport = createTransport(contextIn(newWorld().folder('.'), { env, ...overrides }), config);
  return (url, more = {}) => transport({ method: 'GET', url, deadlineMs: 20_000, ...more });
}

/** A forward proxy that serves loopback only, and records what it was asked. */
async function forwardProxy() {
  const seen = [];
  const server = await listen((request, response) => {
    seen.push([request.url, request.headers['proxy-authorization']]);
    response.end('from the proxy');
  });
  server.on('connect', (request, socket) => {
    seen.push([request.url, request.headers['proxy-authorization']]);
    const onward = net.connect(Number(request.url.split(':')[1]), '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    });
    for (const end of [socket, onward]) end.on('error', () => {});
  });
  return { url: server.url, seen };
}

const PASSING_FAULTS = {
  reset: faults.reset,
  truncation: faults.truncate,
  'damaged gzip': faults.status(200, { 'content-encoding': 'gzip' }, 'nonsense'),
  ...Object.fromEntries([429, 502, 503, 504].map((code) => [code, faults.status(code)])),
};

test.each(Object.entries(PASSING_FAULTS))('a read outlasts %s, and a write is sent once', async (_name, fault) => {
  const server = await site();
  server.inject(fault, /GET/, 2);
  server.inject(fault, /POST/);
  expect(`${(await client()(server.url)).body}`).toBe('hello');
  const outcome = await client()(server.url, { method: 'POST', body: 'x' }).catch((error) => error);
  expect(outcome.mayHaveArrived ?? outcome.status >= 429).toBe(true);
  expect(server.requests.map(({ method }) => method)).toEqual(['GET', 'GET', 'GET', 'POST']);
});

test('Retry-After is waited for only if it fits the deadline', async () => {
  const server = await site();
  server.inject(faults.status(429, { 'retry-after': '1' }), /soon/, 1);
  server.inject(faults.status(429, { 'retry-after': '3600' }), /late/, 1);
  expect((await client()(`${server.url}/soon`)).status).toBe(200);
  expect((await client()(`${server.url}/late`)).status).toBe(429);
});

test('a refused connection says that nothing arrived', async () => {
  const refusal = { message: 'cannot reach 127.0.0.1:1', why: 'the connection was refused', mayHaveArrived: false };
  await expect(client()(NOWHERE, { method: 'POST' })).rejects.toMatchObject(refusal);
});

test('a stall ends at the deadline, or at Ctrl-C', async () => {
  const server = await site();
  const interrupt = new AbortController();
  server.inject(faults.stall, /slow/);
  server.inject(() => interrupt.abort(), /stop/);
  await expect(client()(`${server.url}/slow`, { deadlineMs: 200 })).rejects.toMatchObject({ fault: 'timeout' });
  const stopped = client({}, {}, { signal: interrupt.signal })(`${server.url}/stop`);
  await expect(stopped).rejects.toMatchObject({ kind: 'interrupted' });
});

test('credentials follow a redirect within the origin, and never out of it', async () => {
  const [first, second] = [await site(), await site()];
  first.inject(faults.status(301, { location: '/moved' }), /start/);
  first.inject(faults.redirect(second.url), /moved/);
  const headers = { Authorization: 'secret', cookie: 'secret', 'x-token': 'secret' };
  expect((await client()(`${first.url}/start`, { headers })).url).toBe(`${second.url}/moved`);
  expect(first.requests[1].headers.authorization).toBe('secret');
  expect(JSON.stringify(second.requests)).not.toContain('secret');

  expect((await client()(`${first.url}/moved`, { method: 'POST', body: 'x' })).status).toBe(302);
  expect(second.requests).toHaveLength(1);
});

test('a redirect loop ends', async () => {
  const server = await site();
  server.inject(faults.redirect(server.url));
  await expect(client()(server.url)).rejects.toThrow('redirects without end');
});

test('gzip is unpacked, and an oversized reply is refused whether packed or not', async () => {
  const server = await site();
  const packed = (content) => faults.status(200, { 'content-encoding': 'gzip' }, gzipSync(content));
  server.inject(packed('small'), /small/);
  server.inject(packed(Buffer.alloc(LIMITS.replyBytes + 1)), /packed/);
  server.inject(faults.status(200, { 'content-length': LIMITS.replyBytes + 1 }), /plain/);
  expect(`${(await client()(`${server.url}/small`)).body}`).toBe('small');
  for (const path of ['packed', 'plain']) await expect(client()(`${server.url}/${path}`)).rejects.toThrow('too large');
});

test("certificates are judged by git's settings", async () => {
  const tls = makeCertificate(newWorld().dir);
  const { url } = await site({ tls });
  await expect(client()(url)).rejects.toMatchObject({ fault: 'certificate', mayHaveArrived: false });
  await expect(client({ 'http.https://other.invalid.sslverify': 'false' })(url)).rejects.toThrow('not trusted');
  await expect(client({ 'http.sslcainfo': `${tls.file}.gone` })(url)).rejects.toThrow('does not exist');
  const trusting = [
    client({ 'http.sslcainfo': tls.file }),
    client({ [`http.${url}.sslcainfo`]: tls.file }),
    client({ 'http.sslverify': 'false' }),
    client({}, { GIT_SSL_CAINFO: tls.file }),
  ];
  for (const get of trusting) expect((await get(url)).status).toBe(200);
});

test('http.proxy, https_proxy and no_proxy choose the way', async () => {
  const tls = makeCertificate(newWorld().dir);
  const [plain, secure, proxy] = [await site(), await site({ tls }), await forwardProxy()];
  const withLogin = proxy.url.replace('//', '//ann:p%40ss@');
  const login = `Basic ${btoa('ann:p@ss')}`;
  expect(`${(await client({ 'http.proxy': withLogin }, { http_proxy: NOWHERE })(plain.url)).body}`).toContain('proxy');
  expect(`${(await client({ 'http.sslcainfo': tls.file }, { https_proxy: withLogin })(secure.url)).body}`).toBe(
    'hello',
  );
  await client({ 'http.proxy': proxy.url }, { no_proxy: '127.0.0.0/8' })(plain.url);
  await client({ 'http.proxy': '' }, { http_proxy: proxy.url })(plain.url);
  expect(proxy.seen).toEqual([
    [`${plain.url}/`, login],
    [new URL(secure.url).host, login],
  ]);
});

test('a proxy that refuses or stalls is named, and its connection is closed', async () => {
  const { url } = await site({ tls: makeCertificate(newWorld().dir) });
  const refusing = await listen(() => {});
  refusing.on('connect', (_request, socket) => socket.end('HTTP/1.1 407 No\r\n\r\n'));
  await expect(client({ 'http.proxy': refusing.url })(url)).rejects.toThrow(/the proxy .* refused/);

  const stalling = await listen(() => {});
  const closed = once(stalling, 'connect').then(([, socket]) => once(socket.resume(), 'end').then(() => socket.end()));
  await expect(client({ 'http.proxy': stalling.url })(url, { deadlineMs: 1500 })).rejects.toThrow('no answer');
  await closed;
});
