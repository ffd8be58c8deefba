import pLimit from 'p-limit';
import { Git } from '../../git/git.ts';
import { readTracking } from '../../git/history.ts';
import { readRefs } from '../../git/ref-state.ts';
import { readStatus, type Status } from '../../git/status.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, shortHash } from '../../model/commit.ts';
import { ignoreFailure, reasonOf } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { RelationKind } from '../../model/relation.ts';
import { type Attention, attentionOf } from '../../model/turn.ts';
import { ensureHooks } from '../../services/hooks/hooks.ts';
import type { Context } from '../../services/project/context.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { type LocalBranch, readBranches } from '../../services/stack/branches.ts';
import { mentionAssumedUpstream, requireUpstream } from '../../services/stack/upstream.ts';

export interface PendingOptions {
  current?: boolean;
  local?: boolean;
  /** Whether each commit's files are wanted. */
  files: boolean;
}

export interface PendingCommit {
  commit: Commit;
  change: Change | undefined;
  /** Undefined when the server was not asked or did not answer. */
  relation: RelationKind | undefined;
  turn: Attention | undefined;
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

async function describeCommits(
  project: Project,
  branch: LocalBranch,
  changes: Change[] | undefined,
): Promise<PendingCommit[]> {
  const { commits, name } = branch;
  const relations =
    changes &&
    (await (
      await import('../../services/server/relations.ts')
    )
      .readRelations(project, branch, changes)
      .catch(ignoreFailure));
  const described = commits.map((commit, at) => {
    const relation = relations?.[at];
    const revision = commits.length > 1 ? ` ${shortHash(commit.hash)}` : '';
    const turn = relation && attentionOf(relation, { revision, isCurrentBranch: name === project.head.branch });
    return { commit, change: relation?.change, relation: relation?.kind, turn };
  });
  return described.reverse();
}

interface Survey {
  project: Project;
  branches: LocalBranch[];
  changes?: Change[];
  serverFailure?: string;
}

/** Fetches and queries side by side. If the fetch moves an upstream, the branches are read again. */
async function surveyWithServer(project: Project, read: (project: Project) => Promise<LocalBranch[]>): Promise<Survey> {
  const [{ refreshUpstreams }, { lookUpChanges, mayAskGerrit }] = await Promise.all([
    import('../../services/server/latest.ts'),
    import('../../services/server/look-up.ts'),
  ]);
  const { remote } = requireUpstream(project);
  const reading = read(project);
  const upstreams = reading.then((all) => all.map(({ upstream }) => upstream));
  const fetching = inBackground(refreshUpstreams(project, remote, upstreams));
  let branches = await reading;
  const ids = changeIdsIn(branches.flatMap(({ commits }) => commits));
  const answer = mayAskGerrit(project)
    ? await lookUpChanges(project, ids, { review: true }).catch(reasonOf)
    : 'the remote is not a Gerrit server';
  const fetchFailure = await fetching.catch(reasonOf);
  if (fetchFailure && typeof answer !== 'string')
    project.context.dialog.warn(`could not fetch, so the branches may be further behind: ${fetchFailure}`);
  const fetched = { ...project, ...(await readRefs(project.git)) };
  if (branches.some(({ upstream }) => fetched.refs.get(upstream.ref) !== upstream.commit))
    branches = await read(fetched);
  return {
    project: fetched,
    branches,
    ...(typeof answer === 'string' ? { serverFailure: answer } : { changes: answer }),
  };
}

export async function pending(context: Context, options: PendingOptions): Promise<Pending> {
  // git status is the slowest, and takes every core, so it starts last and without waiting for the others.
  const opening = openProject(context);
  const status = inBackground(readStatus(new Git(context), { untracked: true }));
  const opened = await opening;
  mentionAssumedUpstream(opened, requireUpstream(opened));
  const read = (project: Project): Promise<LocalBranch[]> =>
    readBranches(project, { currentOnly: options.current, files: options.files });
  const survey: Survey = options.local
    ? { project: opened, branches: await read(opened) }
    : await surveyWithServer(opened, read);
  const { project, changes, serverFailure } = survey;
  if (!serverFailure) await ensureHooks(project, { mayAsk: !options.local });

  const isCurrent = ({ name }: LocalBranch): boolean => name === project.head.branch;
  const latest = ({ commits }: LocalBranch): number => Number.parseInt(commits.at(-1)?.author.date ?? '0', 10);
  const shown = survey.branches
    .filter((branch) => isCurrent(branch) || branch.commits.length > 0 || branch.tooDeep)
    .sort((a, b) => Number(isCurrent(b)) - Number(isCurrent(a)) || latest(b) - latest(a));
  const [behind, uncommitted] = await Promise.all([readBehind(project, shown), status]);
  const described = await pLimit(4).map(shown, (branch) => describeCommits(project, branch, changes));
  const branches = shown.map((branch, at) => ({
    ...branch,
    commits: described[at] ?? [],
    behind: behind.get(branch.name ?? ''),
    uncommitted: isCurrent(branch) ? uncommitted : undefined,
  }));
  return { branches, serverFailure };
}
