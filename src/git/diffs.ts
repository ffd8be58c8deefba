import type { Git } from './git.ts';

export async function pathsBetween(git: Git, from: string, to: string): Promise<string[]> {
  return (await git.read(['diff-tree', '-r', '--name-only', '-z', from, to])).split('\0').filter(Boolean);
}

export function patchBetween(git: Git, from: string, to: string): Promise<string> {
  return git.read(['-c', 'core.quotePath=false', 'diff-tree', '-p', '-M', from, to]);
}

/** What each commit adds and removes, as "PATH +line" and "PATH -line", wherever in the file that is. */
export async function readEditLines(git: Git, commits: string[]): Promise<Map<string, string[]>> {
  const args = ['diff-tree', '--stdin', '--always', '--root', '-r', '-U0', '--no-renames', '--full-index'];
  const output = await git.read(args, { input: commits.map((commit) => `${commit}\n`).join('') });
  const byCommit = output.split(/^([0-9a-f]{40,64})\n/m);
  const edits = new Map<string, string[]>();
  for (let at = 1; at < byCommit.length; at += 2) {
    edits.set(
      byCommit[at] ?? '',
      (byCommit[at + 1] ?? '')
        .split(/^diff --git /m)
        .slice(1)
        .flatMap(editLinesOf),
    );
  }
  return edits;
}

function editLinesOf(filePatch: string): string[] {
  const [heading = '', ...hunks] = filePatch.split(/^@@ .*\n/m);
  const [path, ...facts] = heading.trimEnd().split('\n');
  // A binary or empty file, or a mode, has no lines, so its heading stands for them.
  const lines = hunks.length > 0 ? hunks.join('').split('\n').filter(Boolean) : facts;
  return lines.map((line) => `${path} ${line}`);
}

/** git's own diff, with the user's pager and colours. False if it failed. */
export async function pageDiff(git: Git, from: string, to: string): Promise<boolean> {
  return (await git.tryWrite(['diff', `${from}..${to}`, '--'], { terminal: true })).status === 0;
}

/** The hunks that turn a file on disk into `content`. It needs no repository. */
export async function diffAgainstFile(git: Git, file: string, content: string): Promise<string> {
  const args = ['diff', '--no-index', '--no-color', '--no-ext-diff', '--no-textconv', '--', file, '-'];
  const patch = String((await git.tryRead(args, { input: content })).stdout);
  return patch.slice(patch.search(/^@@/m));
}
