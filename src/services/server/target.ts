// Settles which server branch the work is for, before anything is mailed or rebased.
import { followRemoteBranch, writeLocalConfig } from '../../git/config.ts';
import { readRefs } from '../../git/ref-state.ts';
import { branchRef, isValidBranchName, type RefUpdate, updateRefs } from '../../git/refs.ts';
import { GcrError, usageError } from '../../model/errors.ts';
import { shellQuote } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { BRANCH_FLAG, branchesNamed, fetchRemoteOf, findUpstream, remoteBranch } from '../stack/upstream.ts';
import { updatesToTarget } from './detached-target.ts';
import { fetchBranches, listRemoteRefs } from './fetch.ts';
import { lineOf, type NamedBranch } from './records.ts';
import { otherStartingBranch } from './starting-branch.ts';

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

function settingsFor(project: Project, local: string, branch: string): [key: string, value: string][] {
  const settings = { remote: fetchRemoteOf(project), merge: branchRef(branch), gcrtarget: branch };
  return Object.entries(settings).map(([key, value]) => [`branch.${local}.${key}`, value]);
}

/** From now on the current branch tracks `branch`, whatever the project's files say. */
export function rememberTarget(project: Project, local: string, branch: string): Promise<void> {
  return writeLocalConfig(project.git, settingsFor(project, local, branch));
}

/** The git config that would make the choice of --branch last, where it is not set yet. */
export function settingsOfChoice(project: Project): [key: string, value: string][] {
  const { head, target, config } = project;
  if (!head.branch || target?.source !== BRANCH_FLAG) return [];
  return settingsFor(project, head.branch, target.branch).filter(([key, value]) => config.get(key) !== value);
}

/** The same for a detached HEAD, as ref updates. */
export async function updatesOfChoice(project: Project): Promise<RefUpdate[]> {
  return project.target?.source === BRANCH_FLAG ? updatesToTarget(project, project.target.branch) : [];
}

export function branchChosenBy(settings: [key: string, value: string][]): string | undefined {
  return settings.find(([key]) => key.endsWith('.gcrtarget'))?.[1];
}

export function mentionChoice({ context, head, target }: Project): void {
  if (!context.dryRun) context.dialog.say(`From now on, the work on ${head.branch} is for branch ${target?.branch}.`);
}

/** Call it once the work is known to stand on the chosen branch, or a refused command would redirect the next one. */
export async function keepChoice(project: Project): Promise<void> {
  await updateRefs(project.git.quietly(), await updatesOfChoice(project), BRANCH_FLAG);
  const settings = settingsOfChoice(project);
  if (settings.length === 0) return;
  await writeLocalConfig(project.git, settings);
  mentionChoice(project);
}

async function choose(opened: Project, branch: string, command: string): Promise<Project> {
  const target = { branch, source: BRANCH_FLAG };
  if (!opened.head.branch && !(await lineOf(opened, undefined))) {
    opened.context.dialog.warn(
      'git keeps no reflog of this detached HEAD, so gcr cannot remember its branch. Give --branch each time.',
    );
  }
  return { ...(await requireFetched(opened, target, command)), target };
}

const saying = ({ branch, source }: NamedBranch): string => `${branch}, by ${source}`;

export function unclearBranch(named: NamedBranch[], command: string): GcrError {
  return new GcrError('it is not clear which branch this work is for', {
    why: named.map(saying).join('\n'),
    next: named.map(({ branch }) => `Run '${command} --branch ${shellQuote(branch)}' if it is for ${branch}.`),
  });
}

async function settleDispute({ context: { dialog } }: Project, named: NamedBranch[], command: string): Promise<string> {
  if (!dialog.canAsk) throw unclearBranch(named, command);
  const choices = named.map((each) => ({ name: saying(each), value: each.branch }));
  return dialog.select('Which branch is this work for?', choices);
}

/** Work may have begun on, or been moved to, another server branch than the one that it would go to. */
async function withStartingBranch(project: Project, named: NamedBranch[]): Promise<NamedBranch[]> {
  const upstream = named.length < 2 && findUpstream(project);
  if (!upstream) return named;
  const other = await otherStartingBranch(project, upstream);
  return other ? [other, ...(named.length > 0 ? named : [upstream])] : named;
}

/**
 * Stops where two sources disagree or the named branch does not exist. `command` takes --branch, given as `flag`. The
 * choice lasts only after `keepChoice`.
 */
export async function settleTarget(project: Project, command: string, flag?: string): Promise<Project> {
  if (flag === '') throw usageError('--branch needs the name of a branch');
  if (flag !== undefined) return choose(project, flag, command);
  const named = await withStartingBranch(project, branchesNamed(project));
  const [first, second] = named;
  if (second) return choose(project, await settleDispute(project, named, command), command);
  return first ? requireFetched(project, first, command) : project;
}
