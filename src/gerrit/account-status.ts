import type { Account } from '../model/change.ts';
import { GcrError, orError } from '../model/errors.ts';
import type { PushAccess } from '../model/push-access.ts';
import { readAccount } from './accounts.ts';
import type { Gerrit } from './connect.ts';
import type { Deadline } from './deadline.ts';
import { readEmails } from './emails.ts';
import { SshServer } from './ssh-server.ts';

/** What Gerrit says of this user. Each answer is there, or the error that stood in its way. */
export interface AccountStatus {
  via: 'http' | 'ssh';
  webUrl: string | undefined;
  self: Account | GcrError;
  /** What was accepted, fit to print. */
  signedInWith: string | undefined;
  /** Whether the calls that only REST offers can be made. */
  hasRest: boolean;
  emails: { known: string[]; hasOwn: boolean } | GcrError;
  access: PushAccess | GcrError;
}

async function readSignIn(
  server: Gerrit,
  deadline: Deadline,
): Promise<Omit<AccountStatus, 'webUrl' | 'emails' | 'access'>> {
  if (server instanceof SshServer) {
    const [self = {}, byRest] = await Promise.all([
      orError(server.self(deadline)),
      server.extra(deadline, (rest, short) => readAccount(rest, 'self', short)),
    ]);
    return { via: 'ssh', self, signedInWith: 'your SSH key', hasRest: Boolean(byRest) };
  }
  const asking = server.session.signIn(server.webUrl, deadline).then(() => server.self(deadline));
  const self = (await orError(asking)) ?? server.session.notSignedIn(server.webUrl);
  const credential = self instanceof GcrError ? undefined : await server.session.credential(deadline);
  return { via: 'http', self, signedInWith: credential?.source, hasRest: credential !== undefined };
}

export async function readAccountStatus(
  server: Gerrit,
  email: string | undefined,
  asking: Promise<PushAccess>,
  deadline: Deadline,
): Promise<AccountStatus> {
  const askEmails = async (): Promise<AccountStatus['emails']> => {
    const { known, has } = await readEmails(server, deadline);
    return { known, hasOwn: email !== undefined && (await has(email)) };
  };
  const [signIn, emails, access] = await Promise.all([
    readSignIn(server, deadline),
    orError(askEmails()),
    orError(asking),
  ]);
  return { ...signIn, webUrl: server.webUrl, emails, access };
}
