import { GcrError } from '../model/errors.ts';
import type { GitConfig } from '../model/git-config.ts';
import { ProcessTimeout } from '../system/process.ts';
import type { Git } from './git.ts';

export interface Login {
  username: string;
  password: string;
}

// An empty GIT_ASKPASS also turns off core.askPass and SSH_ASKPASS.
export const NO_PROMPTS = { GIT_TERMINAL_PROMPT: '0', GIT_ASKPASS: '', GCM_INTERACTIVE: 'never' };

export function hasCredentialHelper(config: GitConfig): boolean {
  return config.entries.some(([key, value]) => key.startsWith('credential.') && key.endsWith('.helper') && value);
}

function describe(fields: Record<string, string>): string {
  if (Object.values(fields).some((value) => /[\r\n\0]/.test(value))) {
    throw new GcrError('a user name or password cannot hold a line break');
  }
  return `${Object.entries(fields)
    .map(([key, value]) => `${key}=${value}\n`)
    .join('')}\n`;
}

/** What git's credential helpers already know for `url`. Nobody is asked. */
export async function fillCredential(git: Git, url: string, timeoutMs: number): Promise<Login | undefined> {
  const options = { input: describe({ url: new URL(url).href }), env: NO_PROMPTS, unattended: true, timeoutMs };
  const result = await git
    .tryRead(['-c', 'credential.interactive=false', 'credential', 'fill'], options)
    .catch((error) => {
      if (!(error instanceof ProcessTimeout)) throw error;
      throw new GcrError("git's credential helper gave no answer in time", {
        next: "Unlock it, for example with 'git fetch', then run the command again.",
      });
    });
  const lines = result.stdout.toString().split('\n');
  const field = (key: string): string | undefined => lines.find((line) => line.startsWith(key))?.slice(key.length);
  const [username, password] = [field('username='), field('password=')];
  return result.status === 0 && username !== undefined && password ? { username, password } : undefined;
}

/** Hands a login to git's credential helpers. It travels on standard input, so no trace or process list shows it. */
export function approveCredential(git: Git, url: string, login: Login): Promise<void> {
  return git.write(['credential', 'approve'], { input: describe({ url: new URL(url).href, ...login }) });
}
