// Makes sure that a name which is no branch here is really meant for a new one.

import { BRANCHES } from '../../git/refs.ts';
import { GcrError, reasonOf } from '../../model/errors.ts';
import { shellQuote } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { fetchesAllBranches, withServerBranch } from '../../services/server/target.ts';
import { fetchRemoteOf } from '../../services/stack/upstream.ts';

function nearMiss({ refs }: Project, remote: string, name: string): string | undefined {
  const known = [BRANCHES, `refs/remotes/${remote}/`].flatMap((prefix) =>
    [...refs.keys()].filter((ref) => ref.startsWith(prefix)).map((ref) => ref.slice(prefix.length)),
  );
  const bare = name.replace(/^refs\/(?:heads|remotes)\//, '');
  const meant = (bare.startsWith(`${remote}/`) ? bare.slice(remote.length + 1) : bare).toLowerCase();
  const otherDefault = { main: 'master', master: 'main' }[meant];
  return known.find((branch) => branch.toLowerCase() === meant) ?? known.find((branch) => branch === otherDefault);
}

/** The existing branch that the user meant instead, if any. */
export async function correctedName(project: Project, name: string): Promise<string | undefined> {
  const { dialog } = project.context;
  const meant = nearMiss(project, fetchRemoteOf(project), name);
  if (!meant) return undefined;
  if (dialog.canAsk)
    return (await dialog.confirm(`There is no branch ${name}. Did you mean ${meant}?`, true)) ? meant : undefined;
  throw new GcrError(`there is no branch '${name}', but there is '${meant}'`, {
    next: [
      `Run 'gcr change ${shellQuote(meant)}' for that one.`,
      `Run 'git switch -c ${shellQuote(name)}' if you do want a new one.`,
    ],
  });
}

/** Asks the server for the branch, where this clone would not know of it or the name can be nothing else. */
export async function withBranchIfOnServer(project: Project, name: string): Promise<Project> {
  if (fetchesAllBranches(project, fetchRemoteOf(project)) && !name.includes('.')) return project;
  try {
    return (await withServerBranch(project, name)) ?? project;
  } catch (error) {
    project.context.dialog.warn(`could not ask the server whether it has a branch ${name}: ${reasonOf(error)}`);
    return project;
  }
}
