import type { AccountStatus } from '../../gerrit/account-status.ts';
import { GcrError, orError } from '../../model/errors.ts';
import { describeUnsigned, howToSign } from '../../model/push-access.ts';
import { usesGerrit } from '../../services/hooks/hooks.ts';
import type { Context } from '../../services/project/context.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { askAccountStatus } from '../../services/server/account.ts';
import { findMirror } from '../../services/server/mirror.ts';
import { setUpAliases, setUpHooks } from './conveniences.ts';
import { requireEmail, requireName, setUpIdentity } from './identity.ts';
import { requireServerUrl, setUpRemote } from './remote.ts';
import { offerSignIn, storeGivenLogin } from './sign-in.ts';
import { offerSshUser, setSshUser } from './ssh-user.ts';
import { awaitUser, offerPage, type SetupOptions } from './step.ts';
import { setUpTools } from './tools.ts';

export type { SetupOptions };

interface SetupState {
  project: Project;
  /** Undefined when the remote is no Gerrit. */
  account: AccountStatus | undefined;
}

/** A new context forgets the credentials and answers that the last one holds. */
function reopen(context: Context): Promise<Project> {
  return openProject({ ...context });
}

async function look(context: Context): Promise<SetupState> {
  const project = await reopen(context);
  const progress = context.dialog.progress('Asking Gerrit');
  const ask = async (): Promise<AccountStatus | undefined> =>
    findMirror(project) ? undefined : askAccountStatus(project);
  const account = await orError(ask()).finally(() => progress.done());
  return { project, account: account instanceof GcrError ? undefined : account };
}

/** Signing is a legal act, so gcr only ever shows the way. */
async function leadToAgreement(context: Context, first: SetupState, options: SetupOptions): Promise<void> {
  const { dialog } = context;
  const unsigned = ({ account }: SetupState): boolean =>
    account !== undefined && 'state' in account.access && account.access.state === 'unsigned';
  const access = first.account?.access;
  if (!access || access instanceof GcrError || access.state !== 'unsigned') return;
  if (dialog.canAsk) dialog.say(`${describeUnsigned(access)}. ${howToSign(access)}`);
  if (access.signUrl) await offerPage(first.project, options, access.signUrl);
  if (dialog.canAsk) dialog.say("You can also sign later, and run 'gcr setup' again.");
  while (await awaitUser(first.project, 'Have you signed the agreement?')) {
    if (!unsigned(await look(context))) return;
    dialog.say('Gerrit has no agreement from you yet. One may take a few minutes to arrive.');
  }
}

/** Offers a fix for each thing that doctor would report. What is in order is left alone, so it can be rerun. */
export async function setUp(context: Context, options: SetupOptions): Promise<void> {
  if (options.remote !== undefined) requireServerUrl(options.remote);
  if (options.email !== undefined) requireEmail(options.email);
  if (options.name !== undefined) requireName(options.name);

  await setUpRemote(await reopen(context), options);
  if (options.login) await storeGivenLogin(await reopen(context), options.login, options);
  else if (options.username) await setSshUser(await reopen(context), options.username);
  let now = await look(context);
  if (now.account && (await offerSshUser(now.project, now.account))) now = await look(context);
  if (now.account && !options.login && (await offerSignIn(now.project, now.account, options)))
    now = await look(context);
  await setUpIdentity(now.project, now.account, options);
  await leadToAgreement(context, now, options);

  const answered = now.account !== undefined && !(now.account.self instanceof GcrError);
  await setUpHooks(now.project, answered || usesGerrit(now.project) === true, options);
  await setUpAliases(now.project, options);
  await setUpTools(now.project, options);
}
