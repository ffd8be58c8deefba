import { PLAIN_LOG } from '../../git/commits.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { lazy } from '../../model/lazy.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';

const HISTORY_DEPTH = 1000;

interface AccountInfo {
  _account_id: number;
  name?: string;
  email?: string;
  username?: string;
}

/** The addresses of recent reviewers, the most frequent first. */
async function pastReviewers({ git }: Project): Promise<string[]> {
  const log = await git.read([...PLAIN_LOG, `--max-count=${HISTORY_DEPTH}`, '--format=%B', 'HEAD', '--']);
  const counts = new Map<string, number>();
  for (const [, address = ''] of log.matchAll(/^Reviewed-by:[^<\n]*<([^<>@\s]+@[^<>\s]+)>/gm))
    counts.set(address, (counts.get(address) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)).map(([address]) => address);
}

function describe({ name, email, username }: AccountInfo): string {
  return `${name ?? username ?? ''}${email ? ` <${email}>` : ''}`.trim();
}

/** Gerrit takes a name as a prefix of any account, so it is resolved here, where the user can be told. */
async function askServer(project: Project, name: string): Promise<string> {
  const rest = await connectGerrit(project).rest();
  const encoded = encodeURIComponent(name);
  const account = await rest.get<AccountInfo>(`/accounts/${encoded}`).catch(ignoreFailure);
  if (account) {
    project.context.dialog.say(`'${name}' is ${describe(account)}.`);
    return account.email ?? String(account._account_id);
  }
  if (await rest.get<{ id?: string }>(`/groups/${encoded}`).catch(ignoreFailure)) return name;
  const candidates = await rest.get<AccountInfo[]>(`/accounts/?suggest&n=10&q=${encoded}`);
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
  const history = lazy(() => pastReviewers(project));
  const resolve = async (name: string): Promise<string> => {
    if (name.includes('@')) return name;
    const address = (await history()).find((candidate) => candidate.startsWith(`${name}@`));
    if (!address) return askServer(project, name);
    project.context.dialog.say(`'${name}' is ${address}.`);
    return address;
  };
  return Promise.all(lists.map((names) => Promise.all(names.map(resolve))));
}
