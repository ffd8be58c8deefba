import type { AccountStatus } from '../../gerrit/account-status.ts';
import { setConfig } from '../../git/setup.ts';
import { GcrError, usageError } from '../../model/errors.ts';
import type { Project } from '../../services/project/project.ts';
import { configuredIdentity } from '../../services/server/account.ts';
import { report, type SetupOptions } from './step.ts';

export function requireEmail(typed: string): string {
  if (typed.length < 320 && /^[^\s<>@]+@[^\s<>@]+$/.test(typed)) return typed;
  throw usageError(`'${typed.slice(0, 80)}' is not an email address`, "Run 'gcr setup --email you@example.com'.");
}

export function requireName(typed: string): string {
  if (typed.trim() && !/[<>\n]/.test(typed)) return typed.trim();
  throw usageError('a name cannot be empty, or hold <, > or a line break', `Run 'gcr setup --name "Your Name"'.`);
}

/** A first value holds everywhere. One that differs from the user's own holds for this repository alone. */
async function set(project: Project, key: string, value: string): Promise<void> {
  const current = project.config.get(key);
  if (current === value) return;
  await setConfig(project.git, current === undefined ? 'global' : 'local', key, value);
  const mend = current && key === 'user.email' ? " 'gcr check --fix' mends commits that have the old one." : '';
  report(project, `${key} is now ${value}${current === undefined ? '' : ' in this repository'}.${mend}`);
}

async function chooseEmail(project: Project, account: AccountStatus | undefined): Promise<string | undefined> {
  const { dialog } = project.context;
  const { email } = configuredIdentity(project);
  const emails = account?.emails instanceof GcrError ? undefined : account?.emails;
  if (emails?.hasOwn) return undefined;
  if (!emails?.known.length) {
    const typed = email
      ? ''
      : (await dialog.input('Your email address, as Gerrit knows it (Enter to skip):', '')).trim();
    return typed ? requireEmail(typed) : undefined;
  }
  if (email) dialog.say(`git commits as ${email}, which is not on your Gerrit account.`);
  const choices = emails.known.map((known) => ({ name: known, value: known }));
  const keep = { name: email ? `Keep ${email}` : 'None for now', value: '' };
  return (await dialog.select('Which address should your commits have?', [...choices, keep])) || undefined;
}

export async function setUpIdentity(
  project: Project,
  account: AccountStatus | undefined,
  options: SetupOptions,
): Promise<void> {
  const onAccount = account?.self instanceof GcrError ? undefined : account?.self.name;
  const askName = (): Promise<string> => project.context.dialog.input('Your name, for commits:', onAccount ?? '');
  const name = options.name ?? (configuredIdentity(project).name ? '' : (await askName()).trim());
  if (name) await set(project, 'user.name', requireName(name));
  const email = options.email ?? (await chooseEmail(project, account));
  if (email) await set(project, 'user.email', email);
}
