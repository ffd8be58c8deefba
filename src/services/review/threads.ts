import { readComments, readDrafts } from '../../gerrit/comments.ts';
import type { CallOptions } from '../../gerrit/server.ts';
import type { Change } from '../../model/change.ts';
import { buildThreads, type Comment, type Thread } from '../../model/threads.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit, SignInError } from '../server/connection.ts';

/** Every thread of a change, with the user's drafts if they are signed in. */
export async function readThreads(project: Project, change: Change, options?: CallOptions): Promise<Thread[]> {
  const rest = await connectGerrit(project).rest();
  const noneIfAnonymous = (error: unknown): Comment[] => {
    if (error instanceof SignInError) return [];
    throw error;
  };
  const lists = await Promise.all([
    readComments(rest, change, options),
    readDrafts(rest, change, options).catch(noneIfAnonymous),
  ]);
  return buildThreads(lists.flat());
}
