import { writeFileSync } from 'node:fs';
import { readCommit } from '../../git/commits.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { LIMITS } from '../../model/limits.ts';
import { allChangeIds } from '../../model/message.ts';
import { aboveScissors, commentMarkIn, stripSpace, withoutComments } from '../../model/message-form.ts';
import { finishMessage } from '../../services/message/finishing.ts';
import type { Context } from '../../services/project/context.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { findUpstream } from '../../services/stack/upstream.ts';
import { readBytes } from '../../system/files.ts';
import { runProcess } from '../../system/process.ts';

async function parentCommandLine(context: Context): Promise<string[]> {
  if (context.platform === 'linux')
    return readBytes(`/proc/${context.parentPid}/cmdline`)?.toString().split('\0') ?? [];
  const { stdout } = await runProcess(context, 'ps', ['-o', 'args=', '-p', String(context.parentPid)]);
  return stdout.toString().trim().split(' ');
}

/** Windows does not show the command line. But only an amend carries on the date of an older commit. */
function keepsAuthorDate({ env }: Context, { author }: Commit): boolean {
  return env.GIT_AUTHOR_DATE === `@${author.date}` && Number.parseInt(author.date, 10) < Date.now() / 1000 - 2;
}

/** The message that `git commit --amend` is replacing. git does not tell its hooks, so its command line is read. */
async function amendedMessage(project: Project): Promise<string | undefined> {
  const { context, git, head } = project;
  if (!head.commit) return undefined;
  if (context.platform === 'win32') {
    const commit = await readCommit(git, head.commit);
    return keepsAuthorDate(context, commit) ? commit.message : undefined;
  }
  if (!(await parentCommandLine(context)).includes('--amend')) return undefined;
  return (await readCommit(git, head.commit)).message;
}

/** The work of the commit-msg hook. */
export async function finishMessageFile(context: Context, path: string): Promise<void> {
  const project = await openProject(context);
  const { config } = project;
  const bytes = readBytes(path, LIMITS.replyBytes);
  if (!bytes) throw new GcrError(`there is no message file at ${path}`);
  // Latin-1 maps bytes to characters one for one, so a message in a legacy encoding passes through whole.
  const encoding = Buffer.from(bytes.toString()).equals(bytes) ? 'utf8' : 'latin1';
  const original = bytes.toString(encoding);
  const mark = commentMarkIn(original, config.commentMark);
  // git sets GIT_EDITOR to ':' when it opened no editor, and then keeps lines that look like comments.
  const cleanup = config.get('commit.cleanup') ?? 'default';
  const strips = cleanup === 'strip' || (cleanup === 'default' && context.env.GIT_EDITOR !== ':');
  const text = aboveScissors(original, mark);
  const message = stripSpace(strips ? withoutComments(text, mark) : text);
  // git itself refuses an empty message, and would not once it held a trailer.
  if (/^(?:Signed-off-by: .*\n)?$/.test(message)) return;

  const previous = allChangeIds(message).length === 1 ? undefined : await amendedMessage(project);
  const branch = project.remote && findUpstream(project)?.branch;
  const finished = finishMessage(project, message, branch, { previous });
  if (finished !== message && !context.dryRun) writeFileSync(path, finished, encoding);
}
