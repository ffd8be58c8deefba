import { Deadline } from '../../gerrit/deadline.ts';
import { LostReply, NoAccountError, NothingNew } from '../../gerrit/errors.ts';
import type { PushReply } from '../../gerrit/push-reply.ts';
import { explainRejection } from '../../gerrit/rejections.ts';
import { hasPrePushHook } from '../../git/early-push.ts';
import { isShallow } from '../../git/transfer.ts';
import { complaintOf, faultOf, lackedBaseObject } from '../../git/transfer-faults.ts';
import { GcrError, orError } from '../../model/errors.ts';
import { describeUnsigned, howToSign } from '../../model/push-access.ts';
import type { ProcessResult } from '../../system/process.ts';
import type { Project } from '../project/project.ts';
import { askPushAccess } from '../server/push-access.ts';
import { transferFailure } from '../server/transfer-failure.ts';

/** git hides the text of a 400 or 403, so the same request is made again to read it. */
async function explainForbidden(project: Project): Promise<string | undefined> {
  const access = await orError(askPushAccess(project, new Deadline({ deadlineMs: 10_000 })));
  if (access instanceof NoAccountError) throw access;
  if (access instanceof GcrError) return undefined;
  if (access.state === 'unsigned') {
    const why = `${describeUnsigned(access)}.\n${howToSign(access)}`;
    throw new GcrError('you have not signed the contributor agreement', {
      why,
      next: "Run 'gcr setup', which opens that page.",
    });
  }
  return access.state === 'refused' ? access.reason : undefined;
}

/** Gerrit could not read the pack, which leaned on history that a shallow clone only seems to share with it. */
function explainShallow(project: Project, result: ProcessResult): GcrError | undefined {
  if (!lackedBaseObject(result) || !isShallow(project)) return undefined;
  return new GcrError('Gerrit cannot take this upload from a shallow clone', {
    why: complaintOf(result),
    next: "Run 'git fetch --unshallow', then 'gcr mail' again.",
  });
}

/** git prints nothing of its own when a hook refuses, and a hook's output may be on either stream. */
function explainHook(project: Project, { stdout, stderr }: ProcessResult): GcrError | undefined {
  const gitHasSpoken = /^(?:fatal|remote):/m.test(stderr) || /^To /m.test(stdout.toString());
  if (!hasPrePushHook(project) || gitHasSpoken) return undefined;
  return new GcrError('the pre-push hook refused the mail', {
    why: complaintOf({ stderr: `${stdout}\n${stderr}` }) || undefined,
    next: "Mend that, then run 'gcr mail' again.",
  });
}

function restated(kind: typeof GcrError, { message, why, next }: GcrError): GcrError {
  return new kind(message, { why, next });
}

function explainRefusal(result: ProcessResult, { remarks }: PushReply, rejection: string): GcrError {
  const unpacking = result.stderr.match(/^error: .*unpack failed.*/gm) ?? [];
  const detail = [...remarks, ...unpacking].filter((remark) => !remark.includes(rejection));
  const error =
    explainRejection(rejection, detail) ??
    new GcrError('the server refused the push', {
      why: [rejection, ...detail].join('\n'),
      next: "Mend that, then run 'gcr mail' again.",
    });
  return rejection.includes('no new changes') ? restated(NothingNew, error) : error;
}

export async function explainFailure(project: Project, result: ProcessResult, reply: PushReply): Promise<GcrError> {
  const local = explainShallow(project, result) ?? explainHook(project, result);
  if (local) return local;
  if (reply.rejection !== undefined && !reply.rejection.startsWith('remote failed to report')) {
    return explainRefusal(result, reply, reply.rejection);
  }
  const fault = faultOf(result);
  const said =
    fault === 'forbidden' || (!fault && /error: 400/.test(result.stderr)) ? await explainForbidden(project) : undefined;
  const rejection = fault === 'not-found' ? undefined : explainRejection(said ?? complaintOf(result));
  if (rejection) return rejection;
  const failure = transferFailure('push', said ? { ...result, stderr: `${result.stderr}\n${said}` } : result);
  return fault === 'dropped' ? restated(LostReply, failure) : failure;
}
