import { isForge, listRemotes } from '../../config/remotes.ts';
import { Deadline } from '../../gerrit/deadline.ts';
import { type PushReply, parsePushReply } from '../../gerrit/push-reply.ts';
import { canPushEarly, type EarlyPush, openEarlyPush } from '../../git/early-push.ts';
import { gitPush, type PushSpec, type Transfer } from '../../git/transfer.ts';
import { faultOf } from '../../git/transfer-faults.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { isGoogleSource, parseRemoteUrl, printableUrl } from '../../model/remote-url.ts';
import type { ProcessResult } from '../../system/process.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { gerritWebUrl, resolveRemote } from '../server/connection.ts';
import { remember, sessionsOf } from '../server/sessions.ts';
import { knownSignIn, withProgress } from '../server/transfer.ts';

export { LostReply, NothingNew } from '../../gerrit/errors.ts';

const STALL_SECONDS = 120;

/** The push that this command has opened ahead of time. */
function slotOf(project: Project): { early?: EarlyPush; isClosed?: boolean } {
  return remember(project, 'push', () => ({}));
}

/** SSH, a remote helper's scheme and a host that is not Gerrit are left to git. */
function isSignedInByGcr(pushUrl: string): boolean {
  return /^https?:\/\//.test(pushUrl) && !isForge(parseRemoteUrl(pushUrl));
}

async function signIn(project: Project, pushUrl: string): Promise<void> {
  const { config, context } = project;
  const session = sessionsOf(project).at(pushUrl);
  const webUrl = gerritWebUrl(project);
  if (!webUrl || (await session.signIn(webUrl, new Deadline()).catch(ignoreFailure))) return;
  // Elsewhere git may ask for a password, but googlesource.com has none that a person could type.
  const hasAskPass = context.env.GIT_ASKPASS || config.get('core.askpass');
  if (isGoogleSource(parseRemoteUrl(pushUrl)) && !hasAskPass) throw session.notSignedIn(webUrl);
}

/** Signs in and connects, while the checks and the guard run. Nothing is uploaded before `push`. End with `closePush`. */
export async function openPush(project: Project): Promise<void> {
  const { context } = project;
  const { pushTo, pushUrl } = await resolveRemote(project);
  if (!isSignedInByGcr(pushUrl)) return;
  await signIn(project, pushUrl);
  // -n and -v show a command that a person could run.
  if (context.dryRun || context.verbosity > 0 || !canPushEarly(project, pushTo, pushUrl)) return;
  const signedIn = await knownSignIn(project, pushUrl);
  const slot = slotOf(project);
  const transfer = { remote: pushTo, hasTerminal: false, stallSeconds: STALL_SECONDS, signedIn };
  if (!slot.isClosed) slot.early = openEarlyPush(project, transfer, pushUrl);
}

export function closePush(project: Project): void {
  const slot = slotOf(project);
  slot.isClosed = true;
  slot.early?.close();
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

/** The server took nothing, and git may do better alone: it can get a new token, and follow a redirect. */
function wasTurnedAway(result: ProcessResult): boolean {
  const isRedirect = /(?:error:|HTTP) 30\d/.test(result.stderr);
  return result.status !== 0 && !result.stdout.includes('!\t') && (isRedirect || faultOf(result) === 'sign-in');
}

/** Pushes over the connection that is open, or else with the credential that gcr holds, or else as git would alone. */
async function send(
  project: Project,
  spec: PushSpec,
  how: Pick<Transfer, 'hasTerminal' | 'onProgress'>,
): Promise<ProcessResult> {
  const { pushTo, pushUrl } = await resolveRemote(project);
  const transfer = { ...how, remote: pushTo, stallSeconds: STALL_SECONDS };
  if (!isSignedInByGcr(pushUrl)) return gitPush(project, transfer, spec);
  const slot = slotOf(project);
  const { early } = slot;
  slot.early = undefined;
  let result = await early?.send(spec, how.onProgress);
  const signedIn = result ? undefined : await knownSignIn(project, pushUrl);
  if (signedIn) result = await gitPush(project, { ...transfer, signedIn }, spec);
  if (!result || wasTurnedAway(result)) return gitPush(project, transfer, spec);
  const session = sessionsOf(project).at(pushUrl);
  if (result.status === 0) await session.approve(await session.credential(new Deadline()).catch(ignoreFailure));
  return result;
}

export async function push(project: Project, spec: PushSpec): Promise<PushReply> {
  const { context } = project;
  const { pushUrl } = await resolveRemote(project);
  const result = await withProgress(context, 'Uploading...', (how) => send(project, spec, how));
  const reply = parsePushReply(result.stdout.toString(), result.stderr);
  if (result.status !== 0) throw await (await import('./push-failure.ts')).explainFailure(project, result, reply);
  if (
    !context.dryRun &&
    reply.uploads.length === 0 &&
    !/^remote: (?:SUCCESS|Processing changes)/m.test(result.stderr)
  ) {
    context.dialog.warn(
      `${printableUrl(pushUrl)} did not answer as Gerrit does: the commit was pushed to ${spec.ref.split('%')[0]} there, ` +
        "and no change was made for review. 'git config gcr.remote NAME' chooses another remote.",
    );
  }
  return reply;
}
