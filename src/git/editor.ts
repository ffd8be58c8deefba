import { GcrError } from '../model/errors.ts';
import { runProcess } from '../system/process.ts';
import type { Git } from './git.ts';
import type { Repository } from './repository.ts';

const NEEDS_A_TERMINAL =
  /^(?:\S*\/)?(?:editor|sensible-editor|vi|vim(?:\.\w+)?|nvim|nano|pico|emacs|ed|joe|micro|hx|kak)$/;

/** The user's editor command, or undefined when it would wait for a terminal that is not there. */
export async function findEditor({ git }: Repository, hasTerminal: boolean): Promise<string | undefined> {
  const result = await git.tryRead(['var', 'GIT_EDITOR']);
  const editor = result.stdout.toString().trim();
  const program = editor.replace(/(?: +-(?:nw|f))+$/, '');
  return editor && (hasTerminal || !NEEDS_A_TERMINAL.test(program)) ? editor : undefined;
}

/** How scripts say that the text will do. */
export function acceptsAsItIs(editor: string): boolean {
  return editor === ':' || editor === 'true';
}

/** The editor setting is a shell command. git runs it, as an alias, since on Windows only git knows where its shell is. */
export async function runEditor(git: Git, editor: string, path: string): Promise<void> {
  if (acceptsAsItIs(editor)) return;
  const args = ['-c', `alias.gcr-editor=!${editor}`, 'gcr-editor', path];
  const { status } = await runProcess(git.runtime, 'git', args, { cwd: git.cwd, terminal: true });
  if (status !== 0)
    throw new GcrError(`the editor (${editor}) exited with status ${status}, so nothing was changed`, {
      next: "Run the command again; 'git config core.editor' chooses the editor.",
    });
}
