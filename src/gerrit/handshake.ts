import type { Deadline } from './deadline.ts';
import { NotGerritError } from './errors.ts';
import { noAccount, notGerrit, reasonIn, refusal } from './rest-reply.ts';
import type { Session } from './session.ts';
import type { Ssh } from './ssh.ts';

/** How the opening of a push ended. Gerrit checks rights and agreements there, before anything is sent. */
export type Handshake = { accepted: true; byJGit: boolean } | { accepted: false; reason: string };

/** An acceptance goes on to list every ref. */
const ENOUGH_BYTES = 4096;

/** Reads git's packets as far as the first that tells. Undefined when they are not git's. */
export function parseAdvertisement(bytes: Buffer): Handshake | undefined {
  for (let at = 0; /^[0-9a-f]{4}$/.test(bytes.toString('latin1', at, at + 4)); ) {
    const length = Math.max(Number.parseInt(bytes.toString('latin1', at, at + 4), 16), 4);
    const packet = bytes.toString('utf8', at + 4, at + length);
    if (packet.startsWith('ERR ')) return { accepted: false, reason: packet.slice('ERR '.length).trim() };
    if (/^[0-9a-f]{40,64} /.test(packet)) return { accepted: true, byJGit: packet.includes('agent=JGit') };
    at += length;
  }
  return undefined;
}

/** The request with which git opens a push. git would show a refusal only as "403". */
export async function shakeHandsByHttp(
  session: Session,
  pushUrl: string,
  webUrl: string,
  deadline: Deadline,
): Promise<Handshake> {
  const url = `${pushUrl.replace(/\/$/, '')}/info/refs?service=git-receive-pack`;
  await session.signIn(webUrl, deadline);
  const reply = await session.send(webUrl, () => ({ method: 'GET', url, enoughBytes: ENOUGH_BYTES }), deadline);
  const handshake = parseAdvertisement(reply.body);
  if (handshake?.accepted) return handshake;
  if (reply.status === 400 && (await session.credential(deadline))) throw noAccount(webUrl, reply);
  if (!handshake && reply.status !== 403) {
    throw reply.status >= 429 ? refusal(pushUrl, reply) : notGerrit(pushUrl, reply);
  }
  if (!(await session.credential(deadline))) throw session.notSignedIn(webUrl);
  return handshake ?? { accepted: false, reason: reasonIn(reply).slice(0, 500) || 'HTTP 403' };
}

/** Opens a push and closes it at once with an empty list of updates. */
export async function shakeHandsBySsh(ssh: Ssh, deadline: Deadline): Promise<Handshake> {
  const command = `git-receive-pack '/${ssh.url.path.replaceAll("'", `'\\''`)}'`;
  const { stdout, stderr } = await ssh.run(command, deadline, '0000');
  const handshake = parseAdvertisement(stdout);
  if (handshake) return handshake;
  const fatal = stderr.indexOf('fatal: ');
  if (fatal >= 0) return { accepted: false, reason: stderr.slice(fatal + 'fatal: '.length, fatal + 2000).trim() };
  throw new NotGerritError(`${ssh.url.host} did not answer over SSH as Gerrit does`, {
    why: stderr.trim().slice(0, 500) || undefined,
    next: "Run 'gcr doctor' to check the remote.",
  });
}
