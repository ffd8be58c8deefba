import { branchBeingRebased } from '../../git/rebase.ts';
import { GcrError } from '../../model/errors.ts';
import { isTrue } from '../../model/git-config.ts';
import { type Project, requireRemote } from '../project/project.ts';
import type { NamedBranch } from '../server/records.ts';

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
  /** True when the user or a download settled it, over whatever else names a branch. */
  chosen: boolean;
  /** What named it, for messages. */
  source: string;
}

export const BRANCH_FLAG = '--branch';
const EARLIER_CHOICE = 'an earlier --branch';
const TRACKING = "git's upstream for this branch";

export function upstreamName({ remote, branch }: Upstream): string {
  return `${remote}/${branch}`;
}

/** Follows a chain of local upstreams, as branch.autoSetupMerge=always makes, to the remote one. */
function trackedBy(project: Project, local: string | undefined): { remote?: string; branch?: string } {
  const { config } = project;
  const seen = new Set<string>();
  for (let name = local ?? branchBeingRebased(project); name !== undefined && !seen.has(name); ) {
    seen.add(name);
    const remote = config.get(`branch.${name}.remote`);
    name = config.get(`branch.${name}.merge`)?.replace(/^refs\/heads\//, '');
    if (remote !== '.') return { remote, branch: name };
  }
  return {};
}

const listings = new WeakMap<Project['refs'], Map<string, string[]>>();

/** The fetched branches of each remote. It is worked out once, since a listing asks for every local branch. */
function fetchedBranches({ refs, config }: Project): Map<string, string[]> {
  const known = listings.get(refs);
  if (known) return known;
  const names = [...refs.keys()].filter((ref) => ref.startsWith('refs/remotes/'));
  const fetched = new Map<string, string[]>();
  for (const [remote] of config.subsections('remote', 'url')) {
    const prefix = `refs/remotes/${remote}/`;
    const branches = names.filter((ref) => ref.startsWith(prefix)).map((ref) => ref.slice(prefix.length));
    if (branches.length > 0) fetched.set(remote, branches);
  }
  listings.set(refs, fetched);
  return fetched;
}

/** The review remote, unless it was never fetched, as where a mirror is fetched and Gerrit only pushed to. */
export function fetchRemoteOf(project: Project, local = project.head.branch): string {
  const review = requireRemote(project).name;
  const tracked = trackedBy(project, local).remote;
  if (tracked === review) return review;
  const fetched = fetchedBranches(project);
  return [review, tracked, 'origin', ...fetched.keys()].find((remote) => remote && fetched.has(remote)) ?? review;
}

export function remoteBranch(project: Project, remote: string, branch: string | undefined): Upstream | undefined {
  const ref = `refs/remotes/${remote}/${branch}`;
  const commit = project.refs.get(ref);
  return branch && commit
    ? { remote, branch, ref, commit, assumed: false, chosen: false, source: TRACKING }
    : undefined;
}

export function defaultBranch(project: Project, remote: string): Upstream | undefined {
  const prefix = `refs/remotes/${remote}/`;
  const all = fetchedBranches(project).get(remote) ?? [];
  const names = [
    project.defaultBranches.find((ref) => ref.startsWith(prefix))?.slice(prefix.length),
    'main',
    'master',
    all.length === 1 ? all[0] : '',
  ];
  const found = names.map((name) => remoteBranch(project, remote, name)).find(Boolean);
  return found && { ...found, assumed: true, source: "the remote's default branch" };
}

function chosenBranch(project: Project, local: string | undefined): NamedBranch | undefined {
  if (project.target && local === project.head.branch) return project.target;
  const branch = project.config.get(`branch.${local}.gcrtarget`);
  // A later `git branch --set-upstream-to` ends the choice.
  return branch && branch === trackedBy(project, local).branch ? { branch, source: EARLIER_CHOICE } : undefined;
}

/** What git tracks, unless that is a branch of some other remote, such as a fork. */
function trackedOnServer(project: Project, local: string | undefined): string | undefined {
  const remote = fetchRemoteOf(project, local);
  const tracked = trackedBy(project, local);
  return tracked.remote === remote || remoteBranch(project, remote, tracked.branch) ? tracked.branch : undefined;
}

/** Strongest first. codereview.cfg speaks only for the branch that is checked out. */
function sourcesOf(project: Project, local: string | undefined): NamedBranch[] {
  const { settings, config, head } = project;
  const chosen = chosenBranch(project, local);
  if (chosen) return [chosen];
  const setting = local === head.branch ? settings.get('branch') : undefined;
  if (setting?.fromUser && setting.value) return [{ branch: setting.value, source: setting.source }];
  const tracked = trackedOnServer(project, local);
  const followsTracking = tracked && isTrue(config.get('gitreview.track') ?? settings.gitreview.get('track') ?? '');
  const sources = [
    { branch: tracked, source: TRACKING },
    { branch: setting?.value, source: 'codereview.cfg' },
    { branch: followsTracking ? undefined : settings.gitreview.get('defaultbranch'), source: '.gitreview' },
  ];
  return sources.filter((named): named is NamedBranch => Boolean(named.branch));
}

/** Every server branch that something names for HEAD's work. More than one is a dispute. */
export function branchesNamed(project: Project): NamedBranch[] {
  const local = project.head.branch;
  const named = sourcesOf(project, local);
  const isSettled = chosenBranch(project, local) || project.settings.get('branch')?.fromUser;
  if (local && !isSettled && !trackedOnServer(project, local) && remoteBranch(project, fetchRemoteOf(project), local)) {
    const standIn = named.length === 0 && defaultBranch(project, fetchRemoteOf(project));
    named.push({ branch: local, source: "this branch's name" }, ...(standIn ? [standIn] : []));
  }
  return named.filter(({ branch }, at) => named.findIndex((other) => other.branch === branch) === at);
}

/** The upstream of a local branch, or of HEAD. Local commands go by it; those that send or rebase settle it first. */
export function findUpstream(project: Project, local = project.head.branch): Upstream | undefined {
  const remote = fetchRemoteOf(project, local);
  for (const { branch, source } of sourcesOf(project, local)) {
    const upstream = remoteBranch(project, remote, branch);
    if (upstream) return { ...upstream, source, chosen: chosenBranch(project, local) !== undefined };
  }
  return defaultBranch(project, remote);
}

/** Whether a plain `git fetch` updates the branch's remote-tracking ref. In a bare or single-branch clone it may not. */
export function isFollowed({ config }: Project, remote: string, branch: string): boolean {
  const wanted = ['*', branch].map((name) => `refs/heads/${name}:refs/remotes/${remote}/${name}`);
  return config.all(`remote.${remote}.fetch`).some((refspec) => wanted.includes(refspec.replace(/^\+/, '')));
}

export function requireUpstream(project: Project): Upstream {
  const upstream = findUpstream(project);
  if (upstream) return upstream;
  const remote = fetchRemoteOf(project);
  if (
    project.config.get(`remote.${remote}.url`) &&
    !fetchedBranches(project).has(remote) &&
    !isFollowed(project, remote, '*')
  ) {
    throw new GcrError(`this clone keeps no branches under refs/remotes/${remote}`, {
      why: "gcr needs them to tell your commits from the server's. A bare clone has none.",
      next: `Run 'git remote set-branches --add ${remote} "*"', then 'git fetch ${remote}'.`,
    });
  }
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
