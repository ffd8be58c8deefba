// What comes before the upload: signing in, and connecting while the checks and the guard run.
import { isForge, listRemotes } from '../../config/remotes.ts';
import { Deadline } from '../../gerrit/deadline.ts';
import { canPushEarly, type EarlyPush, openEarlyPush } from '../../git/early-push.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { isGoogleSource, parseRemoteUrl, printableUrl } from '../../model/remote-url.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { connectingAhead } from '../server/connect-ahead.ts';
import { gerritWebUrl, resolveRemote, type SignInError } from '../server/connection.ts';
import { remember, sessionsOf } from '../server/sessions.ts';
import { knownSignIn } from '../server/transfer.ts';

export const PUSH_STALL_SECONDS = 120;

/** The push that this command has opened ahead of time. */
function slotOf(project: Project): { early?: EarlyPush; isWanted?: boolean } {
  return remember(project, 'push', () => ({}));
}

export function takeEarlyPush(project: Project): EarlyPush | undefined {
  const slot = slotOf(project);
  const { early } = slot;
  slot.early = undefined;
  return early;
}

/** SSH, a remote helper's scheme and a host that is not Gerrit are left to git. */
export function isSignedInByGcr(pushUrl: string): boolean {
  return /^https?:\/\//.test(pushUrl) && !isForge(parseRemoteUrl(pushUrl));
}

function hasAskPass({ context, config }: Project): boolean {
  return Boolean(context.env.GIT_ASKPASS || config.get('core.askpass'));
}

/** Without credentials git may still prompt or use Kerberos, and past wrong ones it goes on to its askpass program. */
export function wouldFailPush(project: Project, { rejected }: SignInError): boolean {
  const { pushUrl } = requireRemote(project);
  return rejected && /^http/.test(pushUrl) && (!hasAskPass(project) || isGoogleSource(parseRemoteUrl(pushUrl)));
}

async function signIn(project: Project, pushUrl: string): Promise<void> {
  const session = sessionsOf(project).at(pushUrl);
  const webUrl = gerritWebUrl(project);
  if (!webUrl || (await session.signIn(webUrl, new Deadline()).catch(ignoreFailure))) return;
  // Elsewhere git may ask for a password, but googlesource.com has none that a person could type.
  if (isGoogleSource(parseRemoteUrl(pushUrl)) && !hasAskPass(project)) throw session.notSignedIn(webUrl);
}

async function openEarly(project: Project): Promise<void> {
  const { context } = project;
  const { pushTo, pushUrl } = await resolveRemote(project);
  // -n and -v show a command that a person could run.
  if (context.dryRun || context.verbosity > 0 || !canPushEarly(project, pushTo, pushUrl)) return;
  const signedIn = await knownSignIn(project, pushUrl);
  const slot = slotOf(project);
  const transfer = { remote: pushTo, hasTerminal: false, stallSeconds: PUSH_STALL_SECONDS, signedIn };
  if (slot.isWanted) slot.early ??= openEarlyPush(project, transfer, pushUrl);
}

async function openIfSignedIn(project: Project): Promise<void> {
  const { pushUrl } = await resolveRemote(project);
  if (!isSignedInByGcr(pushUrl)) return;
  if (await sessionsOf(project).at(pushUrl).credential(new Deadline())) await openEarly(project);
}

/** Connects for the guard and for the push while `mail` works up to them. Nothing is uploaded before `push`. */
export function connectingToMail<T>(project: Project, mail: () => Promise<T>): Promise<T> {
  const slot = slotOf(project);
  slot.isWanted = true;
  const work = (): Promise<T> => {
    inBackground(openIfSignedIn(project));
    return mail();
  };
  return connectingAhead(project, 1, work).finally(() => {
    slot.isWanted = false;
    takeEarlyPush(project)?.close();
  });
}

/** This may open a browser, so it waits until there is something to mail. */
export async function signInToPush(project: Project): Promise<void> {
  const { pushUrl } = await resolveRemote(project);
  if (!isSignedInByGcr(pushUrl)) return;
  await signIn(project, pushUrl);
  await openEarly(project);
}

/** For a remote that has not answered as Gerrit: stops if gcr only guessed it, and another one could be meant. */
export function refuseGuessedRemote(project: Project): void {
  const { name, rivals = [] } = requireRemote(project);
  const others = listRemotes(project.config).filter((remote) => {
    const url = parseRemoteUrl(remote.serverUrl);
    return rivals.includes(remote.name) && url.scheme !== 'other' && !isForge(url);
  });
  if (others.length === 0) return;
  throw new GcrError(`${name} does not answer as Gerrit does, so gcr cannot tell where to mail`, {
    why: `The other remotes are:\n${others.map(({ name, pushUrl }) => `  ${name}  ${printableUrl(pushUrl)}`).join('\n')}`,
    next: `Run 'git config gcr.remote ${others.length === 1 ? others[0]?.name : 'NAME'}' to name the one that is Gerrit.`,
  });
}
