import { GcrError } from '../../model/errors.ts';
import { isTrue } from '../../model/git-config.ts';
import { type Project, requireRemote } from '../project/project.ts';

/** The server branch that a local branch builds on and is mailed to. */
export interface Upstream {
  /** The remote that it is fetched from. */
  remote: string;
  /** Its name on the server. */
  branch: string;
  /** The remote-tracking ref, in full. */
  ref: string;
  commit: string;
  /** True when nothing named it, and the remote's default branch stands in. */
  assumed: boolean;
}

export function upstreamName({ remote, branch }: Upstream): string {
  return `${remote}/${branch}`;
}

/** Follows a chain of local upstreams, as branch.autoSetupMerge=always makes, to the remote one. */
function trackedBy({ config }: Project, local: string | undefined): { remote?: string; branch?: string } {
  const seen = new Set<string>();
  for (let name = local; name !== undefined && !seen.has(name); ) {
    seen.add(name);
    const remote = config.get(`branch.${name}.remote`);
    name = config.get(`branch.${name}.merge`)?.replace(/^refs\/heads\//, '');
    if (remote !== '.') return { remote, branch: name };
  }
  return {};
}

function branchesOf({ refs }: Project, remote: string): string[] {
  const prefix = `refs/remotes/${remote}/`;
  return [...refs.keys()].filter((ref) => ref.startsWith(prefix)).map((ref) => ref.slice(prefix.length));
}

/** The review remote, unless it was never fetched, as where a mirror is fetched and Gerrit only pushed to. */
export function fetchRemoteOf(project: Project, local = project.head.branch): string {
  const review = requireRemote(project).name;
  const tracked = trackedBy(project, local).remote;
  if (tracked === review) return review;
  const fetched = [...project.refs.keys()].find((ref) => ref.startsWith('refs/remotes/'))?.split('/')[2];
  const candidates = [review, tracked, 'origin', fetched];
  return candidates.find((remote) => remote && branchesOf(project, remote).length > 0) ?? review;
}

export function remoteBranch(project: Project, remote: string, branch: string | undefined): Upstream | undefined {
  const ref = `refs/remotes/${remote}/${branch}`;
  const commit = project.refs.get(ref);
  return branch && commit ? { remote, branch, ref, commit, assumed: false } : undefined;
}

function defaultBranch(project: Project, remote: string): Upstream | undefined {
  const prefix = `refs/remotes/${remote}/`;
  const all = branchesOf(project, remote);
  const names = [
    project.defaultBranches.find((ref) => ref.startsWith(prefix))?.slice(prefix.length),
    'main',
    'master',
    all.length === 1 ? all[0] : '',
  ];
  const found = names.map((name) => remoteBranch(project, remote, name)).find(Boolean);
  return found && { ...found, assumed: true };
}

/** The upstream of a local branch, or of HEAD. Settings files speak only for the branch that is checked out. */
export function findUpstream(project: Project, local = project.head.branch): Upstream | undefined {
  const remote = fetchRemoteOf(project, local);
  const { settings } = project;
  const on = (branch: string | undefined): Upstream | undefined => remoteBranch(project, remote, branch);
  const tracked = on(trackedBy(project, local).branch);
  const reviewDefault = on(settings.gitreview.get('defaultbranch'));
  if (local !== project.head.branch) return tracked ?? reviewDefault ?? defaultBranch(project, remote);
  const prefersTracked = isTrue(project.config.get('gitreview.track') ?? settings.gitreview.get('track') ?? '');
  const named = prefersTracked ? (tracked ?? reviewDefault) : (reviewDefault ?? tracked);
  return on(settings.value('branch')) ?? named ?? defaultBranch(project, remote);
}

export function requireUpstream(project: Project): Upstream {
  const upstream = findUpstream(project);
  if (upstream) return upstream;
  const remote = fetchRemoteOf(project);
  throw new GcrError(`cannot tell which branch of ${remote} this work is for`, {
    why: 'The branch has no upstream, and no default branch has been fetched.',
    next: `Run 'git fetch ${remote}', then 'git branch --set-upstream-to ${remote}/BRANCH'.`,
  });
}

export function mentionAssumedUpstream({ context, head }: Project, upstream: Upstream): void {
  if (!upstream.assumed) return;
  const cause = head.branch ? `Branch ${head.branch} has no upstream on the server` : 'HEAD is detached';
  context.dialog.say(`${cause}, so gcr uses the default branch, ${upstreamName(upstream)}.`);
}
