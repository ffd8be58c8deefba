import {
  askedForButOff,
  loadPolicy,
  type Policy,
  type RuleSelection,
  unknownRuleSettings,
} from '../../checks/policy.ts';
import { readCommits, resolveCommit } from '../../git/commits.ts';
import { isProject, type Project, type Workspace } from '../project/project.ts';
import { warnOfSettings } from '../project/settings-warnings.ts';
import { readPending, readStack } from '../stack/stack.ts';
import { findUpstream } from '../stack/upstream.ts';
import type { CheckScope, Commits, Subject } from './inspection.ts';
import { applyOptIns, type BuildOptions } from './opt-in.ts';

export interface CheckOptions extends RuleSelection, BuildOptions {
  offline?: boolean;
  unsafe?: boolean;
}

function inLowerCase({ only = [], skip = [] }: RuleSelection): RuleSelection {
  return { only: only.map((id) => id.toLowerCase()), skip: skip.map((id) => id.toLowerCase()) };
}

function loadLevels({ settings, conventions }: Workspace, ofFiles: boolean, selection: RuleSelection): Promise<Policy> {
  // Whoever names Go files wants them reviewed, wherever they stand.
  return loadPolicy(ofFiles && !settings.get('profile') ? 'go' : conventions.profile, settings, selection);
}

/** For a selection that the user typed. */
export async function warnOfRulesOff(workspace: Workspace, ofFiles: boolean, typed: RuleSelection): Promise<void> {
  if (!typed.only) return;
  const selection = inLowerCase(typed);
  warnOfSettings(workspace, askedForButOff(await loadLevels(workspace, ofFiles, selection), selection));
}

export async function scopeOf(workspace: Workspace, subject: Subject, options: CheckOptions): Promise<CheckScope> {
  const { settings } = workspace;
  warnOfSettings(workspace, await unknownRuleSettings(settings));
  const selection = inLowerCase(options);
  const upstream = isProject(workspace) && workspace.remote ? findUpstream(workspace) : undefined;
  const levels = await loadLevels(workspace, subject.kind === 'files', selection);
  return {
    workspace,
    subject,
    ...(await applyOptIns(workspace, subject, levels, { ...options, ...selection })),
    branch: upstream?.branch ?? settings.value('branch'),
    offline: options.offline ?? false,
    unsafe: options.unsafe ?? false,
  };
}

/** The pending commits, or those of a REV or an A..B that the user typed. */
export async function selectCommits(project: Project, typed: string | undefined): Promise<Commits> {
  if (typed === undefined) return { kind: 'commits', commits: (await readStack(project)).commits, pending: true };
  const { git } = project;
  const ends = await Promise.all(typed.split(/\.\.\.?/, 2).map((end) => resolveCommit(git, end || 'HEAD')));
  const [first = '', last] = ends;
  const upstream = project.remote && findUpstream(project);
  const [commits, pending] = await Promise.all([
    last ? readCommits(git, [last, `^${first}`]) : readCommits(git, [first], { exact: true }),
    upstream ? readPending(project, upstream, last ?? first) : [],
  ]);
  const pendingHashes = new Set(pending.map((commit) => commit.hash));
  return { kind: 'commits', commits, pending: commits.every((commit) => pendingHashes.has(commit.hash)) };
}
