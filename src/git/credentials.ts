// git's credential protocol. Secrets travel on standard input, so no trace or process list shows them.
import { GcrError } from '../model/errors.ts';
import { ProcessTimeout } from '../system/process.ts';
import type { Git } from './git.ts';

export interface Login {
  username: string;
  password: string;
}

/** A credential's attributes, in order. Those that gcr does not know, such as an expiry, go back to git untouched. */
export type Attributes = [key: string, value: string][];

export interface FillOptions {
  timeoutMs: number;
  /** Asks these helpers in place of the configured ones. */
  helpers?: string[];
  /** Lets a helper talk to the user, and gets what it says, such as a page to visit. git itself never prompts. */
  onMessage?(text: string): void;
}

// An empty GIT_ASKPASS also turns off core.askPass and SSH_ASKPASS.
export const NO_PROMPTS = { GIT_TERMINAL_PROMPT: '0', GIT_ASKPASS: '', GCM_INTERACTIVE: 'never', LANGUAGE: 'en' };

export function attribute(attributes: Attributes, key: string): string | undefined {
  return attributes.findLast(([name]) => name === key)?.[1];
}

/** Opens a question about `url`. A git older than 2.46 drops the capabilities, and with them bearer tokens. */
export function aboutUrl(url: string): Attributes {
  return [
    // It must be first: on reading it, git forgets what came before.
    ['url', new URL(url).href],
    ['capability[]', 'authtype'],
    ['capability[]', 'state'],
  ];
}

function encode(attributes: Attributes): string {
  if (attributes.some(([, value]) => /[\r\n\0]/.test(value))) {
    throw new GcrError('a user name or password cannot hold a line break');
  }
  return `${attributes.map(([key, value]) => `${key}=${value}\n`).join('')}\n`;
}

/** What the helpers answer, or undefined when none does. */
export async function fillCredential(
  git: Git,
  question: Attributes,
  options: FillOptions,
): Promise<Attributes | undefined> {
  const { timeoutMs, helpers, onMessage } = options;
  const settings = helpers ? ['', ...helpers].map((helper) => `credential.helper=${helper}`) : [];
  if (!onMessage) settings.push('credential.interactive=false');
  const onStderr = (text: string): void => {
    const said = text.replace(/^(?:fatal|error): .*$/gm, '').trim();
    if (said) onMessage?.(said);
  };
  const args = [...settings.flatMap((setting) => ['-c', setting]), 'credential', 'fill'];
  // Not a traced read: a helper's command line may hold a secret.
  const { status, stdout } = await git
    .quietly()
    .tryRead(args, {
      input: encode(question),
      env: { ...NO_PROMPTS, LC_ALL: git.runtime.env.LC_ALL },
      unattended: !onMessage,
      timeoutMs,
      onStderr,
    })
    .catch((error) => {
      if (!(error instanceof ProcessTimeout)) throw error;
      throw new GcrError("git's credential helper gave no answer in time", {
        next: "Unlock it or sign in, for example with 'git push --dry-run', then run the command again.",
      });
    });
  const lines = [...stdout.toString().matchAll(/^([^=\n]+)=(.*)$/gm)];
  return status === 0 ? lines.map(([, key = '', value = '']) => [key, value]) : undefined;
}

/** Has the helpers store a credential that the server took, or erase one that it turned down. */
export function settleCredential(git: Git, verdict: 'approve' | 'reject', attributes: Attributes): Promise<void> {
  return git.write(['credential', verdict], { input: encode(attributes), env: NO_PROMPTS });
}
