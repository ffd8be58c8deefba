// Settles which server branch the work is for, before anything is mailed or rebased.
import { followRemoteBranch, setLocalConfig } from '../../git/config.ts';
import { readRefs } from '../../git/ref-state.ts';
import { branchRef, isValidBranchName } from '../../git/refs.ts';
import { GcrError, usageError } from '../../model/errors.ts';
import { shellQuote } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { BRANCH_FLAG, branchesNamed, fetchRemoteOf, remoteBranch } from '../stack/upstream.ts';
import { fetchBranches, listRemoteRefs } from './fetch.ts';
import type { NamedBranch } from './records.ts';

/** False for a clone made with --single-branch or --depth. */
export function fetchesAllBranches({ config }: Project, remote: string): boolean {
  return config.all(`remote.${remote}.fetch`).some((refspec) => refspec.includes('refs/heads/*'));
}

/** The project with that server branch fetched, or undefined if the server has none of that name. */
export async function withServerBranch(project: Project, branch: string): Promise<Project | undefined> {
  const { git, config } = project;
  const remote = fetchRemoteOf(project);
  if (remoteBranch(project, remote, branch)) return project;
  const ref = branchRef(branch);
  if (!(await isValidBranchName(git, branch)) || !(await listRemoteRefs(project, ref)).has(ref)) return undefined;
  const isFollowed = config.all(`remote.${remote}.fetch`).some((refspec) => refspec.includes(`${ref}:`));
  if (!isFollowed && !fetchesAllBranches(project, remote)) await followRemoteBranch(git, remote, branch);
  await fetchBranches(project, remote, [branch]);
  if (project.context.dryRun) throw new GcrError(`${remote}/${branch} has to be fetched first, which -n does not do`);
  return { ...project, ...(await readRefs(git)) };
}

async function requireFetched(project: Project, { branch, source }: NamedBranch, command: string): Promise<Project> {
  const fetched = await withServerBranch(project, branch);
  if (fetched) return fetched;
  throw new GcrError(`the server has no branch '${branch}', which ${source} names`, {
    next: `Run '${command} --branch NAME' with the branch that this work is for; 'git ls-remote --heads' lists them.`,
  });
}

/** From now on the current branch tracks `branch`, whatever the project's files say. */
export async function rememberTarget(project: Project, local: string, branch: string): Promise<void> {
  const settings = { remote: fetchRemoteOf(project), merge: branchRef(branch), gcrtarget: branch };
  for (const [key, value] of Object.entries(settings))
    await setLocalConfig(project.git, `branch.${local}.${key}`, value);
}

async function choose(opened: Project, branch: string, command: string): Promise<Project> {
  const target = { branch, source: BRANCH_FLAG };
  const project = await requireFetched(opened, target, command);
  const { head, context } = project;
  if (head.branch && project.config.get(`branch.${head.branch}.gcrtarget`) !== branch) {
    await rememberTarget(project, head.branch, branch);
    if (!context.dryRun) context.dialog.say(`From now on, the work on ${head.branch} is for branch ${branch}.`);
  }
  return { ...project, target };
}

async function settleDispute({ context: { dialog } }: Project, named: NamedBranch[], command: string): Promise<string> {
  const sayings = named.map(({ branch, source }) => `${branch}, by ${source}`);
  if (dialog.canAsk) {
    const choices = named.map(({ branch }, at) => ({ name: sayings[at] ?? branch, value: branch }));
    return dialog.select('Which branch is this work for?', choices);
  }
  throw new GcrError('it is not clear which branch this work is for', {
    why: sayings.join('\n'),
    next: named.map(({ branch }) => `Run '${command} --branch ${shellQuote(branch)}' if it is for ${branch}.`),
  });
}

/** Stops where two sources disagree or the named branch does not exist. `command` takes --branch, given as `flag`. */
export async function settleTarget(project: Project, command: string, flag?: string): Promise<Project> {
  if (flag === '') throw usageError('--branch needs the name of a branch');
  if (flag !== undefined) return choose(project, flag, command);
  const named = branchesNamed(project);
  const [first, second] = named;
  if (second) return choose(project, await settleDispute(project, named, command), command);
  return first ? requireFetched(project, first, command) : project;
}
