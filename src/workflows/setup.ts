import { GcrError } from '../model/errors.ts';
import { describeUnsigned, howToSign } from '../model/push-access.ts';
import type { Context } from './context.ts';
import { findMirror } from './doctor/mirror.ts';
import { orError, readStanding, type Standing } from './doctor/standing.ts';
import { usesGerrit } from './hooks.ts';
import { openProject, type Project } from './project.ts';
import { setUpAliases, setUpHooks } from './setup/conveniences.ts';
import { requireEmail, requireName, setUpIdentity } from './setup/identity.ts';
import { requireServerUrl, setUpRemote } from './setup/remote.ts';
import { offerSignIn, storeGivenLogin } from './setup/sign-in.ts';
import { awaitUser, offerPage, type SetupOptions } from './setup/step.ts';

export type { SetupOptions };

interface Look {
  project: Project;
  /** Undefined when the remote is no Gerrit. */
  standing: Standing | undefined;
}

/** A new context forgets the credentials and answers that the last one holds. */
function reopen(context: Context): Promise<Project> {
  return openProject({ ...context });
}

async function look(context: Context): Promise<Look> {
  const project = await reopen(context);
  const progress = context.dialog.progress('Asking Gerrit');
  const ask = async (): Promise<Standing | undefined> => (findMirror(project) ? undefined : readStanding(project));
  const standing = await orError(ask()).finally(() => progress.done());
  return { project, standing: standing instanceof GcrError ? undefined : standing };
}

/** Signing is a legal act, so gcr only ever shows the way. */
async function leadToAgreement(context: Context, first: Look, options: SetupOptions): Promise<void> {
  const { dialog } = context;
  const unsigned = ({ standing }: Look): boolean =>
    standing !== undefined && 'state' in standing.access && standing.access.state === 'unsigned';
  const access = first.standing?.access;
  if (!access || access instanceof GcrError || access.state !== 'unsigned') return;
  if (dialog.canAsk) dialog.say(`${describeUnsigned(access)}. ${howToSign(access)}`);
  if (access.signUrl) await offerPage(first.project, options, access.signUrl);
  while (await awaitUser(first.project, 'Have you signed it? Answer no to go on without.')) {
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
  let now = await look(context);
  if (now.standing && !options.login && (await offerSignIn(now.project, now.standing, options)))
    now = await look(context);
  await setUpIdentity(now.project, now.standing, options);
  await leadToAgreement(context, now, options);

  const answered = now.standing !== undefined && !(now.standing.self instanceof GcrError);
  await setUpHooks(now.project, answered || usesGerrit(now.project) === true, options);
  await setUpAliases(now.project, options);
}
