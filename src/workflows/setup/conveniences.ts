import { setConfig } from '../../git/setup.ts';
import { isTrue } from '../../model/git-config.ts';
import { hookStatuses, hooksAreShared, installHooks, needsWriting } from '../../services/hooks/hooks.ts';
import type { Project } from '../../services/project/project.ts';
import { report, type SetupOptions } from './step.ts';

const ALIASES = ['change', 'gofmt', 'mail', 'pending', 'rebase-work', 'reword', 'submit', 'sync', 'sync-branch'];

/** `isGerrit` is false when nothing has shown that this repository is reviewed there. */
export async function setUpHooks(project: Project, isGerrit: boolean, { hooks }: SetupOptions): Promise<void> {
  const { context, settings, hooksDir } = project;
  if (!hookStatuses(project).some(needsWriting)) return;
  if (hooks === undefined && (!isGerrit || !isTrue(settings.value('hooks') ?? 'on'))) return;
  const shared = hooksAreShared(project);
  const question = shared
    ? `Install hooks in ${hooksDir}, which others may share?`
    : 'Install the hooks that add a Change-Id and check gofmt?';
  if (!(hooks ?? (await context.dialog.confirm(question, !shared)))) return;
  const names = installHooks(project).map(({ name }) => name);
  report(project, `Installed ${names.join(' and ')}.`);
}

export async function setUpAliases(project: Project, { aliases, replaceAliases }: SetupOptions): Promise<void> {
  const {
    context: { dialog },
    config,
    git,
  } = project;
  if (aliases === false) return;
  const meaning = (name: string): string | undefined => config.get(`alias.${name}`);
  const missing = ALIASES.filter((name) => meaning(name) === undefined);
  const inherited = ALIASES.filter((name) => new RegExp(`^(?:!git[ -])?codereview ${name}$`).test(meaning(name) ?? ''));
  const add =
    missing.length > 0 &&
    (aliases ?? (await dialog.confirm(`Add git aliases, so that 'git ${missing[0]}' runs 'gcr ${missing[0]}'?`, true)));
  const replace =
    inherited.length > 0 &&
    (replaceAliases ?? (await dialog.confirm("Switch git-codereview's aliases over to gcr?", false)));
  const names = [...(add ? missing : []), ...(replace ? inherited : [])];
  for (const name of names) await setConfig(git, 'global', `alias.${name}`, `gcr ${name}`);
  if (names.length > 0) report(project, `These git commands now run gcr: ${names.join(', ')}.`);
}
