import type { FileChange } from '../model/commit.ts';
import { type GitConfig, isTrue } from '../model/git-config.ts';
import { parseRawEntry } from './commits.ts';
import type { Git } from './git.ts';
import { threading } from './status.ts';
import type { TreeEdit } from './trees.ts';

/** Not a link, a submodule, a deletion or an unresolved conflict. */
export function isRegularFile({ mode }: Pick<FileChange, 'mode'>): boolean {
  return mode.startsWith('100');
}

/** Git gives no hash for content that is only in the work tree. */
export function isInWorkTreeOnly({ blob }: FileChange): boolean {
  return /^0+$/.test(blob);
}

async function readRaw(git: Git, command: string, args: string[]): Promise<FileChange[]> {
  const tokens = (
    await git.read([...threading(git), command, '--raw', '-z', '--no-renames', '--ignore-submodules', ...args])
  ).split('\0');
  const changes: FileChange[] = [];
  for (let at = 0; at + 1 < tokens.length; at += 2) changes.push(parseRawEntry(tokens[at] ?? '', tokens[at + 1] ?? ''));
  return changes;
}

export function changedInIndex(git: Git, base: string): Promise<FileChange[]> {
  return readRaw(git, 'diff-index', ['--cached', '--ita-invisible-in-index', base, '--']);
}

/** Against `base`, or else the index. Includes files of which only the time stamp has changed. */
export function changedInWorkTree(git: Git, base?: string): Promise<FileChange[]> {
  return base ? readRaw(git, 'diff-index', [base, '--']) : readRaw(git, 'diff-files', []);
}

/** Those of `paths` whose CRLF line ends git turns into LF when it stores them. */
export async function storedWithLf(git: Git, config: GitConfig, paths: string[]): Promise<Set<string>> {
  if (paths.length === 0) return new Set();
  const output = await git.read(['check-attr', '-z', '--stdin', 'text', 'eol'], { input: `${paths.join('\0')}\0` });
  const fields = output.split('\0');
  const byDefault = isTrue(config.get('core.autocrlf') ?? '');
  return new Set(
    paths.filter((_, at) => {
      const [text, eol] = [fields[at * 6 + 2], fields[at * 6 + 5]];
      return text !== 'unset' && (byDefault || text !== 'unspecified' || eol !== 'unspecified');
    }),
  );
}

/** Those of `paths` that `tree` has. */
export async function readTreeFiles(git: Git, tree: string, paths: string[]): Promise<TreeEdit[]> {
  const entries = (await git.read(['ls-tree', '-r', '-z', tree, '--', ...paths])).matchAll(
    /(\d+) \w+ (\w+)\t([^\0]+)\0/g,
  );
  return Array.from(entries, ([, mode = '', blob = '', path = '']) => ({ mode, blob, path }));
}

export function changedBetween(git: Git, from: string, to: string): Promise<FileChange[]> {
  return readRaw(git, 'diff-tree', ['-r', from, to, '--']);
}

/** The paths whose content is not HEAD's: in the index or, with `all`, in the work tree. */
export async function editedSinceHead(git: Git, all: boolean): Promise<string[]> {
  const args = ['diff', '--name-only', '-z', '--no-renames', '--no-relative', ...(all ? [] : ['--cached']), 'HEAD'];
  return (await git.read(['-c', 'diff.autoRefreshIndex=true', ...args, '--'])).split('\0');
}
