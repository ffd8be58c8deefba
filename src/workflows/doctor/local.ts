import { accessSync, constants } from 'node:fs';
import { readGitVersion } from '../../git/setup.ts';
import { isTrue } from '../../model/git-config.ts';
import { shellQuote } from '../../model/words.ts';
import { type HookStatus, hookStatuses, hooksAreShared } from '../../services/hooks/hooks.ts';
import type { Project, Workspace } from '../../services/project/project.ts';
import { configuredIdentity } from '../../services/server/account.ts';
import { type Diagnosis, item } from './item.ts';

/** `git merge-tree --write-tree`, with which stacks are rewritten, came with 2.38. */
const OLDEST_GIT_MINOR = 38;

export async function examineGit({ git }: Workspace): Promise<Diagnosis> {
  const { major, minor, text } = await readGitVersion(git);
  if (major > 2 || (major === 2 && minor >= OLDEST_GIT_MINOR)) return item('git', 'passed', `version ${text}`);
  return item(
    'git',
    'warned',
    `version ${text} is too old to rewrite stacks`,
    `Install git 2.${OLDEST_GIT_MINOR} or later.`,
  );
}

export async function examineIdentity(workspace: Workspace): Promise<Diagnosis> {
  const { name, email } = configuredIdentity(workspace);
  if (name && email) return item('identity', 'passed', `${name} <${email}>`);
  const missing = [name ? [] : 'user.name', email ? [] : 'user.email'].flat();
  const commands = missing.map((key) => `'git config --global ${key} ${key === 'user.name' ? 'NAME' : 'ADDRESS'}'`);
  return item(
    'identity',
    'failed',
    `git has no ${missing.join(' or ')}`,
    `Run 'gcr setup', or ${commands.join(' and ')}.`,
  );
}

function runs({ path }: HookStatus): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const OWNERS: Record<HookStatus['owner'], string> = {
  none: 'missing',
  gcr: "gcr's",
  'git-codereview': "git-codereview's",
  gerrit: "Gerrit's",
  other: 'your own',
};

export async function examineHooks(project: Project): Promise<Diagnosis> {
  if (!isTrue(project.settings.value('hooks') ?? 'on')) return item('hooks', 'skipped', "the 'hooks' setting is off");
  const hooks = hookStatuses(project);
  const found = hooks.map(({ name, owner }) => `${name} is ${OWNERS[owner]}`).join(', ');
  const idle = hooks.find((hook) => hook.owner !== 'none' && !runs(hook));
  if (idle) return item('hooks', 'warned', `${idle.name} is not executable`, `Run: chmod +x ${shellQuote(idle.path)}`);
  const old = hooks.find(({ outdated }) => outdated);
  if (old)
    return item(
      'hooks',
      'warned',
      `${old.name} starts another install: ${old.outdated}`,
      "Run 'gcr hooks' to refresh it.",
    );
  if (hooks.some(({ owner }) => owner === 'none')) {
    const where = hooksAreShared(project) ? `, in ${project.hooksDir}, which others may share` : '';
    return item('hooks', 'warned', found + where, "Run 'gcr setup' to install what is missing.");
  }
  if (hooks.every(({ owner }) => owner === 'gcr')) {
    return item('hooks', 'passed', `${hooks.map(({ name }) => name).join(' and ')} are installed`);
  }
  return item('hooks', 'passed', `${found}; gcr replaces none`);
}
