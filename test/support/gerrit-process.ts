import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { Gerrit } from './gerrit.ts';
import { gerritClassPath } from './gerrit-install.ts';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

// Written before init, whose defaults listen on every interface and send mail.
const siteConfig = (url, sshPort) => `
[gerrit]
  canonicalWebUrl = ${url}/
[httpd]
  listenUrl = ${url}/
[sshd]
  listenAddress = 127.0.0.1:${sshPort}
[auth]
  type = DEVELOPMENT_BECOME_ANY_ACCOUNT
  contributorAgreements = true
[sendemail]
  enable = false
[experiments]
  enabled = GerritBackendFeature__allow_fix_suggestions_in_comments
`;

/** Starts a real Gerrit on loopback. Anyone who reaches it can become any account, so it must stay there. */
export async function startGerrit({ java, version }, signal?: AbortSignal) {
  const classPath = gerritClassPath(version).join(delimiter);
  const dir = mkdtempSync(join(tmpdir(), 'gcr-gerrit-'));
  const site = join(dir, 'site');
  const [httpPort, sshPort] = await freePorts(2);
  const url = `http://127.0.0.1:${httpPort}`;
  mkdirSync(join(site, 'etc'), { recursive: true });
  writeFileSync(join(site, 'etc', 'gerrit.config'), siteConfig(url, sshPort));

  // With the real home, init would adopt the developer's SSH key.
  const flags = [`-Duser.home=${dir}`, '-Dfile.encoding=UTF-8', '-XX:TieredStopAtLevel=1', '-Xmx1g', '-cp', classPath];
  const child = spawn(java, [...flags, join(__dirname, 'Launch.java'), site], { env: { ...process.env, HOME: dir } });
  const exited = once(child, 'exit');
  signal?.addEventListener('abort', () => child.kill('SIGKILL'));
  if (signal?.aborted) child.kill('SIGKILL');
  const stop = async () => {
    child.kill('SIGKILL');
    await exited;
    rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
  };
  let log = '';
  const ready = new Promise((resolve) => {
    const watch = (chunk) => {
      log = (log + chunk).slice(-20_000);
      if (/Gerrit Code Review.* ready/.test(log)) resolve(true);
    };
    child.stdout.on('data', watch);
    child.stderr.on('data', watch);
  });
  try {
    if (!(await Promise.race([ready, exited.then(() => false)]))) throw new Error(`Gerrit did not start:\n${log}`);
    const address = { url, sshPort, site, version };
    await new Gerrit(address).defineAgreements();
    return { address, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
