// Makes the real Gerrit appear as go.googlesource.com, through an HTTPS proxy whose every tunnel ends on loopback.
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { onTestFinished } from 'vitest';
import { makeCertificate } from './proxy.ts';
import { contributor, gerrit, newProxy } from './server-story.ts';

/** A complaint in the form that googlesource.com gives it. */
export function statusDump(code, record, field, sentence) {
  const records = [
    `[type.googleapis.com/google.rpc.${record}]\n${field}: "${sentence}"`,
    '[type.googleapis.com/google.rpc.RequestInfo]\nrequest_id: "0123abcd"',
  ];
  return `${code}: Request failed\n${records.join('\n\n')}\n`;
}

export async function googleContributor({ cookie = true, files = {} } = {}) {
  const started = await contributor({ files: { 'codereview.cfg': null, ...files } });
  const { world, repo, user, project } = started;
  const tls = makeCertificate(world.dir, ',DNS:go.googlesource.com,DNS:go-review.googlesource.com');
  const proxy = await newProxy(gerrit.url, { tls });
  const tunnels = [];
  const server = http.createServer().on('connect', (request, socket) => {
    tunnels.push(request.url);
    const onward = net.connect(Number(new URL(proxy.url).port), '127.0.0.1');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    for (const end of [socket, onward]) end.on('error', () => [socket.destroy(), onward.destroy()]);
    socket.pipe(onward).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  world.env.https_proxy = `http://127.0.0.1:${server.address().port}`;
  const line = `.googlesource.com\tTRUE\t/\tTRUE\t2147483647\to\t${user.username}=${user.password}\n`;
  world.folder('home').write({ '.gitcookies': cookie ? line : '' });
  repo.git('config', 'http.cookiefile', '~/.gitcookies');
  repo.git('config', 'http.sslCAInfo', tls.file);
  repo.git('remote', 'set-url', 'origin', `https://go.googlesource.com/${project}`);
  return { ...started, proxy, tunnels };
}
