import { type PushReply, parsePushReply } from '../../gerrit/push-reply.ts';
import { gitPush, type PushSpec } from '../../git/transfer.ts';
import { complaintOf, faultOf } from '../../git/transfer-faults.ts';
import { GcrError } from '../../model/errors.ts';
import { describeUnsigned, howToSign } from '../../model/push-access.ts';
import type { ProcessResult } from '../../system/process.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { withProgress } from '../server/transfer.ts';
import { transferFailure } from '../server/transfer-failure.ts';

const STALL_SECONDS = 120;

/** The push broke off, and the server may or may not have taken it. */
export class LostReply extends GcrError {}

/** The server has seen this commit before. */
export class NothingNew extends GcrError {}

/** git hides the text of a 403, so the same request is made again to read it. */
async function explainForbidden(project: Project): Promise<string | undefined> {
  const { probePushAccess } = await import('../server/push-access.ts');
  const access = await probePushAccess(project);
  if (access.state === 'unsigned') {
    const why = `${describeUnsigned(access)}.\n${howToSign(access)}`;
    throw new GcrError('you have not signed the contributor agreement', {
      why,
      next: "Run 'gcr setup', which opens that page.",
    });
  }
  return access.state === 'refused' ? access.reason : undefined;
}

async function explainFailure(project: Project, result: ProcessResult, reply: PushReply): Promise<GcrError> {
  const { explainRejection } = await import('../../gerrit/rejections.ts');
  const restated = (kind: typeof GcrError, { message, why, next }: GcrError): GcrError =>
    new kind(message, { why, next });
  if (reply.rejection !== undefined && !reply.rejection.startsWith('remote failed to report')) {
    const detail = reply.remarks.filter((remark) => !remark.includes(reply.rejection ?? ''));
    const error =
      explainRejection(reply.rejection, detail) ??
      new GcrError('the server refused the push', {
        why: [reply.rejection, ...detail].join('\n'),
        next: "Mend that, then run 'gcr mail' again.",
      });
    return reply.rejection.includes('no new changes') ? restated(NothingNew, error) : error;
  }
  const fault = faultOf(result);
  const said = fault === 'forbidden' ? await explainForbidden(project) : undefined;
  const rejection = fault === 'not-found' ? undefined : explainRejection(said ?? complaintOf(result));
  if (rejection) return rejection;
  const failure = transferFailure('push', said ? { ...result, stderr: `${result.stderr}\n${said}` } : result);
  return fault === 'dropped' ? restated(LostReply, failure) : failure;
}

export async function push(project: Project, spec: PushSpec): Promise<PushReply> {
  const remote = requireRemote(project).name;
  const result = await withProgress(project.context, 'Uploading...', (how) =>
    gitPush(project, { ...how, remote, stallSeconds: STALL_SECONDS }, spec),
  );
  const reply = parsePushReply(result.stdout.toString(), result.stderr);
  if (result.status !== 0) throw await explainFailure(project, result, reply);
  return reply;
}
