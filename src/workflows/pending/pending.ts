import pLimit from 'p-limit';
import { Git } from '../../git/git.ts';
import { readTracking } from '../../git/history.ts';
import { readStatus, type Status } from '../../git/status.ts';
import { inBackground, lazy } from '../../model/lazy.ts';
import { ensureHooks } from '../../services/hooks/hooks.ts';
import type { Context } from '../../services/project/context.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { type LocalBranch, readBranches } from '../../services/stack/branches.ts';
import { mentionAssumedUpstream, requireUpstream } from '../../services/stack/upstream.ts';
import type { PendingCommit, RemoteChange, Survey } from './server-half.ts';

export interface PendingOptions {
  current?: boolean;
  local?: boolean;
  all?: boolean;
  /** Whether each commit's files are wanted. */
  files: boolean;
}

export interface PendingBranch extends Omit<LocalBranch, 'commits'> {
  /** Newest first. */
  commits: PendingCommit[];
  /** Undefined when git does not track it. */
  behind: number | undefined;
  /** Only the current branch has it. */
  uncommitted: Status | undefined;
}

export interface Pending {
  /** The current branch first. Others appear only if they have pending commits. */
  branches: PendingBranch[];
  /** With --all, if the server answered. */
  remoteChanges: RemoteChange[] | undefined;
  /** Why the server's half is missing, when it was wanted. */
  serverFailure: string | undefined;
}

/** git counts for every branch in one call. */
async function readBehind({ git }: Project, branches: LocalBranch[]): Promise<Map<string, number>> {
  const isLevel = ({ commits, tip, upstream }: LocalBranch): boolean =>
    (commits[0]?.parents[0] ?? tip) === upstream.commit;
  const behind = new Map(branches.filter(isLevel).map(({ name = '' }) => [name, 0]));
  if (behind.size === branches.length) return behind;
  const upstreams = new Map(branches.map(({ name, upstream }) => [name, upstream.ref]));
  for (const tracking of await readTracking(git, branches.length === 1 ? branches[0]?.name : '')) {
    if (upstreams.get(tracking.branch) === tracking.upstream) behind.set(tracking.branch, tracking.behind);
  }
  return behind;
}

export async function pending(context: Context, options: PendingOptions): Promise<Pending> {
  const opening = openProject(context);
  // git status is the slowest, and takes every core. It starts last, so that it does not hold up connecting.
  const status = lazy(() => inBackground(readStatus(new Git(context), { untracked: true })));
  if (options.local) status();
  // The server's half loads while git answers.
  const [opened, server] = await Promise.all([opening, options.local ? undefined : import('./server-half.ts')]);
  mentionAssumedUpstream(opened, requireUpstream(opened));
  const read = async (project: Project): Promise<LocalBranch[]> => {
    const branches = await readBranches(project, { currentOnly: options.current, files: options.files });
    status();
    return branches;
  };
  const survey: Survey = server
    ? await server.surveyWithServer(opened, read, options.all ?? false)
    : { project: opened, branches: await read(opened) };
  const { project, answer, serverFailure } = survey;
  if (!serverFailure) await ensureHooks(project, { mayAsk: !options.local });

  const isCurrent = ({ name }: LocalBranch): boolean => name === project.head.branch;
  const latest = ({ commits }: LocalBranch): number => Number.parseInt(commits.at(-1)?.author.date ?? '0', 10);
  const shown = survey.branches
    .filter((branch) => isCurrent(branch) || branch.commits.length > 0 || branch.tooDeep)
    .sort((a, b) => Number(isCurrent(b)) - Number(isCurrent(a)) || latest(b) - latest(a));
  const [behind, uncommitted] = await Promise.all([readBehind(project, shown), status()]);
  const describe = async (branch: LocalBranch): Promise<PendingBranch> => {
    const own = isCurrent(branch) ? uncommitted : undefined;
    const commits: PendingCommit[] =
      server && answer
        ? await server.describeCommits(project, answer, branch, own)
        : branch.commits.map((commit) => ({ commit }));
    return { ...branch, commits: commits.reverse(), behind: behind.get(branch.name ?? ''), uncommitted: own };
  };
  const branches = await pLimit(4).map(shown, describe);
  const local = branches.flatMap(({ commits }) => commits);
  const remoteChanges = options.all && answer ? await server?.describeRemoteChanges(project, answer, local) : undefined;
  return { branches, remoteChanges, serverFailure };
}
