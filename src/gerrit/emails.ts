import type { EmailInfo } from '@gerritcodereview/typescript-api/rest-api';
import { isSameAccount } from '../model/change.ts';
import { GcrError } from '../model/errors.ts';
import { readAccount } from './accounts.ts';
import type { Deadline } from './deadline.ts';
import type { HttpServer } from './http-server.ts';
import type { RestClient } from './rest.ts';
import { searchTerm } from './search.ts';
import { QueryRefused } from './ssh-query.ts';
import { SshServer } from './ssh-server.ts';

/** The addresses of the signed-in account. */
export interface AccountEmails {
  /** The preferred one first. Over SSH there may be others. */
  known: string[];
  /** Rejects when that cannot be told. */
  has(email: string): Promise<boolean>;
}

export function isSameEmail(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && a.toLowerCase() === b?.toLowerCase();
}

async function emailsByRest(rest: RestClient, deadline: Deadline): Promise<AccountEmails> {
  if (!(await rest.isSignedIn(deadline))) throw rest.session.notSignedIn(rest.webUrl);
  const known = (await rest.get<EmailInfo[]>('/accounts/self/emails', deadline))
    .filter(({ pending_confirmation }) => !pending_confirmation)
    .sort((a, b) => Number(b.preferred ?? false) - Number(a.preferred ?? false))
    .map(({ email }) => email);
  return { known, has: async (email) => known.some((own) => isSameEmail(own, email)) };
}

/** SSH has no command that lists addresses, but searches resolve them to accounts. */
async function belongsBySsh(server: SshServer, email: string, deadline: Deadline): Promise<boolean> {
  const cannotTell = new GcrError(`SSH cannot tell whether ${email} is an address of your account`, {
    next: "Run 'gcr setup' to store an HTTP password, with which gcr can ask.",
  });
  const value = searchTerm(email.toLowerCase());
  if (!value) throw cannotTell;
  const [self, theirs, mine, exists] = await Promise.all([
    server.self(deadline),
    server.sample(`owner:${value}`, deadline),
    server.sample('owner:self', deadline),
    server.sample(`visibleto:${value}`, deadline).then(
      () => true,
      (error) => (error instanceof QueryRefused && /No user/.test(error.why ?? '') ? false : Promise.reject(error)),
    ),
  ]);
  if (theirs) return isSameAccount(theirs.owner, self);
  // An account without changes is not one that has some. The search minds letter case, which a push does not.
  if ((mine || !exists) && email === email.toLowerCase()) return false;
  const holder = await server.extra(deadline, (rest, short) => readAccount(rest, email, short));
  if (holder) return isSameAccount(holder, self);
  throw cannotTell;
}

export async function readEmails(server: HttpServer | SshServer, deadline: Deadline): Promise<AccountEmails> {
  if (!(server instanceof SshServer)) return emailsByRest(await server.rest(deadline), deadline);
  const self = await server.self(deadline);
  const listed = await server.extra(deadline, async (rest, short) => {
    const [emails, other] = await Promise.all([emailsByRest(rest, short), readAccount(rest, 'self', short)]);
    return isSameAccount(other, self) ? emails : undefined;
  });
  const has = async (email: string): Promise<boolean> =>
    isSameEmail(self?.email, email) || belongsBySsh(server, email, deadline);
  return listed ?? { known: self?.email ? [self.email] : [], has };
}
