import { readAccount, readGroup, suggestAccounts } from '../../gerrit/accounts.ts';
import { readPastReviewers } from '../../git/reviewers.ts';
import type { Account } from '../../model/change.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { lazy } from '../../model/lazy.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';

/** Go reviewers keep these for votes, and git-codereview's opt-out list keeps short names from reaching them. */
const VOTES_ONLY = ['dmitshur@google.com', 'matloob@google.com'];

function describe({ name, email, username }: Account): string {
  return `${name ?? username ?? ''}${email ? ` <${email}>` : ''}`.trim();
}

/** Gerrit takes a name as a prefix of any account, so it is resolved here, where the user can be told. */
async function askServer(project: Project, name: string): Promise<string> {
  const rest = await connectGerrit(project).rest();
  const account = await readAccount(rest, name).catch(ignoreFailure);
  if (account) {
    project.context.dialog.say(`'${name}' is ${describe(account)}.`);
    return account.email ?? String(account.id);
  }
  if (await readGroup(rest, name).catch(ignoreFailure)) return name;
  const candidates = await suggestAccounts(rest, name);
  throw new GcrError(candidates.length > 1 ? `the reviewer '${name}' is ambiguous` : `unknown reviewer '${name}'`, {
    why:
      candidates.length > 0
        ? `It could be:\n${listed(candidates.map((candidate) => `  ${describe(candidate)}`))}`
        : 'No past reviewer and no account on the server has that name.',
    next: "Run 'gcr mail' with their full address.",
  });
}

/** Turns each list of short names into addresses: by who has reviewed here, and failing that by the server. */
export function resolveReviewers(project: Project, lists: string[][]): Promise<string[][]> {
  const history = lazy(() => readPastReviewers(project.git));
  const resolve = async (name: string): Promise<string> => {
    if (name.includes('@')) return name;
    const address = (await history()).find(
      (candidate) => candidate.startsWith(`${name}@`) && !VOTES_ONLY.includes(candidate),
    );
    if (!address) return askServer(project, name);
    project.context.dialog.say(`'${name}' is ${address}.`);
    return address;
  };
  return Promise.all(lists.map((names) => Promise.all(names.map(resolve))));
}
