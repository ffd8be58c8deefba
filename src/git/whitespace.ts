import type { Git } from './git.ts';

export interface WhitespaceError {
  commit: string;
  path: string;
  line: number;
  fault: string;
}

/** What `git diff --check` says of the lines that `commits` add. The user's core.whitespace has no say. */
export async function readWhitespaceErrors(git: Git, commits: string[]): Promise<WhitespaceError[]> {
  const settings = ['-c', 'core.whitespace=cr-at-eol', '-c', 'core.quotePath=false'];
  const args = [...settings, 'diff-tree', '--stdin', '-r', '--root', '-M', '--check', '--no-color', '--no-ext-diff'];
  const { stdout } = await git.tryRead(args, { input: `${commits.join('\n')}\n` });
  let commit = '';
  return stdout
    .toString()
    .split('\n')
    .flatMap((text) => {
      if (/^[0-9a-f]{40,64}$/.test(text)) commit = text;
      const [, path, line, fault = ''] = /^([^+].*):(\d+): (.*(?:whitespace|tab|EOF).*)\.$/.exec(text) ?? [];
      return path ? { commit, path, line: Number(line), fault } : [];
    });
}
