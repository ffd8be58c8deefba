// The lists in which projects name the people who own their code.
import type { GitHubClient } from './client.ts';

/** Where GitHub looks, in its order. */
export const CODEOWNERS_PATHS = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];

/** Teams and mail addresses are left out: without a token, GitHub does not say who is behind them. */
export function loginsInCodeowners(text: string): string[] {
  return text.replace(/#.*/g, '').match(/(?<=\s@)[\w-]+(?![\w/-])/g) ?? [];
}

async function fetchFile(client: GitHubClient, name: string, path: string): Promise<string | undefined> {
  const [owner = '', repo = ''] = name.split('/');
  const { data } = await client.get((github) => github.repos.getContent({ owner, repo, path }));
  const content = (data as { content?: unknown } | undefined)?.content;
  return typeof content === 'string' ? Buffer.from(content, 'base64').toString() : undefined;
}

/** Go keeps one list for all its repositories, in place of CODEOWNERS. */
export function hasOwnersTable(repo: string): boolean {
  return /^golang\//i.test(repo);
}

export async function fetchOwners(client: GitHubClient, repo: string): Promise<string[]> {
  if (hasOwnersTable(repo)) {
    // The source of dev.golang.org/owners. Reading it here keeps gcr to one host, and to the user's GITHUB_API_URL.
    const table = await fetchFile(client, 'golang/build', 'devapp/owners/table.go');
    return table?.match(/(?<=\bgh\(")[\w-]+(?="\))/g) ?? [];
  }
  for (const path of CODEOWNERS_PATHS) {
    const text = await fetchFile(client, repo, path);
    if (text !== undefined) return loginsInCodeowners(text);
  }
  return [];
}
