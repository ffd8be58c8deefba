import { stripVTControlCharacters } from 'node:util';
import { Deadline } from '../../gerrit/deadline.ts';
import { type PushReply, parsePushReply } from '../../gerrit/push-reply.ts';
import { gitPush, type PushSpec, type Transfer } from '../../git/transfer.ts';
import { lackedBaseObject, wasTurnedAway } from '../../git/transfer-faults.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { printableUrl } from '../../model/remote-url.ts';
import type { ProcessResult } from '../../system/process.ts';
import type { Project } from '../project/project.ts';
import { resolveRemote } from '../server/connection.ts';
import { sessionsOf } from '../server/sessions.ts';
import { knownSignIn, withProgress } from '../server/transfer.ts';
import { isSignedInByGcr, PUSH_STALL_SECONDS, takeEarlyPush } from './open-push.ts';

export { LostReply, NothingNew } from '../../gerrit/errors.ts';

type Manner = Pick<Transfer, 'hasTerminal' | 'onProgress'>;

/** Pushes over the connection that is open, or else with the credential that gcr holds, or else as git would alone. */
async function send(project: Project, spec: PushSpec, how: Manner): Promise<ProcessResult> {
  const { pushTo, pushUrl } = await resolveRemote(project);
  const transfer = { ...how, remote: pushTo, stallSeconds: PUSH_STALL_SECONDS };
  if (!isSignedInByGcr(pushUrl)) return gitPush(project, transfer, spec);
  let result = await takeEarlyPush(project)?.send(spec, how.onProgress);
  const signedIn = result ? undefined : await knownSignIn(project, pushUrl);
  if (signedIn) result = await gitPush(project, { ...transfer, signedIn }, spec);
  if (!result || wasTurnedAway(result)) return gitPush(project, transfer, spec);
  const session = sessionsOf(project).at(pushUrl);
  if (result.status === 0) await session.approve(await session.credential(new Deadline()).catch(ignoreFailure));
  return result;
}

/** Under `color.ui=always`, git colours words such as SUCCESS and ERROR at the start of the server's lines. */
function withoutColour(result: ProcessResult): ProcessResult {
  return { ...result, stderr: stripVTControlCharacters(result.stderr) };
}

async function sendAgainIfThin(project: Project, spec: PushSpec, how: Manner): Promise<ProcessResult> {
  const first = await send(project, spec, how);
  return first.status !== 0 && lackedBaseObject(first) ? send(project, { ...spec, withoutDeltas: true }, how) : first;
}

export async function push(project: Project, spec: PushSpec): Promise<PushReply> {
  const { context } = project;
  const { pushUrl } = await resolveRemote(project);
  const result = withoutColour(
    await withProgress(context, 'Uploading...', (how) => sendAgainIfThin(project, spec, how)),
  );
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
