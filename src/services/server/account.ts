import type { AccountInfo } from '@gerritcodereview/typescript-api/rest-api';
import { Deadline } from '../../gerrit/deadline.ts';
import { readEmails } from '../../gerrit/emails.ts';
import { SshServer } from '../../gerrit/ssh-server.ts';
import type { Account } from '../../model/change.ts';
import type { Identity } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { PushAccess } from '../../model/push-access.ts';
import type { Project, Workspace } from '../project/project.ts';
import { openGerrit } from './connection.ts';
import { askPushAccess } from './push-access.ts';

const DEADLINE_MS = 8000;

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

export function orError<T>(work: Promise<T>): Promise<T | GcrError> {
  return work.catch((error) =>
    error instanceof GcrError && error.kind !== 'interrupted' ? error : Promise.reject(error),
  );
}

/** Who git will commit as, leaving out what it would only guess from the machine. */
export function identityOf({ config, context: { env } }: Workspace): Partial<Identity> {
  return {
    name: env.GIT_COMMITTER_NAME || config.get('committer.name') || config.get('user.name'),
    email: env.GIT_COMMITTER_EMAIL || config.get('committer.email') || config.get('user.email') || env.EMAIL,
  };
}

/** Asks everything at once. Throws when the remote cannot be a Gerrit. */
export async function readAccountStatus(project: Project): Promise<AccountStatus> {
  const server = openGerrit(project);
  const bySsh = server instanceof SshServer;
  const deadline = new Deadline({ deadlineMs: DEADLINE_MS });
  const { email } = identityOf(project);
  const askSelf = async (): Promise<Account> => {
    const self = await server.self(deadline);
    if (self || bySsh) return self ?? {};
    throw server.session.notSignedIn(server.webUrl);
  };
  const askEmails = async (): Promise<AccountStatus['emails']> => {
    const { known, has } = await readEmails(server, deadline);
    return { known, hasOwn: email !== undefined && (await has(email)) };
  };
  const [self, emails, access, besideSsh] = await Promise.all([
    orError(askSelf()),
    orError(askEmails()),
    orError(askPushAccess(project, deadline)),
    bySsh && server.extra(deadline, (rest, short) => rest.get<AccountInfo>('/accounts/self', short)),
  ]);
  const accepted = !(self instanceof GcrError);
  const signedInWith = bySsh
    ? 'your SSH key'
    : accepted
      ? (await server.session.credential(deadline))?.source
      : undefined;
  const hasRest = bySsh ? Boolean(besideSsh) : accepted;
  return { via: bySsh ? 'ssh' : 'http', webUrl: server.webUrl, self, signedInWith, hasRest, emails, access };
}
