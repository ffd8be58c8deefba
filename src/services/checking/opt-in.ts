// The rules that need more than a level to run: those that take time, and those that run the repository's code.
import { needs, type Policy } from '../../checks/policy.ts';
import type { FactKind } from '../../checks/rule.ts';
import { isSameEmail } from '../../gerrit/emails.ts';
import { GcrError, usageError } from '../../model/errors.ts';
import { isTrue } from '../../model/git-config.ts';
import { findInstalledTool } from '../project/go-tools.ts';
import { isProject, type Workspace } from '../project/project.ts';
import { readPending } from '../stack/stack.ts';
import { findUpstream } from '../stack/upstream.ts';
import type { CheckScope, Subject } from './inspection.ts';

export interface BuildOptions {
  only?: string[];
  vet?: boolean;
  test?: boolean;
  generate?: boolean;
  /** Seconds, as typed. */
  budget?: string;
  /** `gcr mail` has put its own guards and its question about folding first. */
  guarded?: boolean;
}

const BUDGET_SECONDS = { building: 60, running: 600 };

/** Whether the user wrote and committed all that the subject holds beyond the upstream. */
export async function isOwnWork(workspace: Workspace, subject: Subject): Promise<boolean> {
  const top = subject.kind === 'commits' && subject.pending ? subject.commits.at(-1) : undefined;
  const upstream = isProject(workspace) && workspace.remote && findUpstream(workspace);
  if (!top || !upstream) return false;
  const email = workspace.context.env.GIT_AUTHOR_EMAIL ?? workspace.config.get('user.email');
  const commits = await readPending(workspace, upstream, top.hash);
  return commits.every(
    ({ author, committer }) => isSameEmail(author.email, email) && isSameEmail(committer.email, email),
  );
}

/** A flag always counts. The user's git config counts for their own work, and the repository's files never do. */
async function mayRun(
  workspace: Workspace,
  subject: Subject,
  name: string,
  flag: boolean | undefined,
): Promise<boolean> {
  if (flag !== undefined) return flag;
  const setting = workspace.settings.get(name);
  return setting?.fromUser === true && isTrue(setting.value) && (await isOwnWork(workspace, subject));
}

function budgetOf({ settings }: Workspace, typed: string | undefined, runsCode: boolean): number {
  const setting = settings.get('budget');
  const text = typed ?? setting?.value;
  if (text === undefined) return runsCode ? BUDGET_SECONDS.running : BUDGET_SECONDS.building;
  if (/^\d{1,6}(?:\.\d+)?$/.test(text)) return Number(text);
  const next = 'Give a number of seconds, or 0 for no limit.';
  if (typed !== undefined) throw usageError(`'${typed}' is not a time for --budget`, next);
  throw new GcrError(`${setting?.source}: '${text}' is not a value for budget`, { next });
}

/** Takes out of `levels` the rules that nobody opted in to. */
export async function applyOptIns(
  workspace: Workspace,
  subject: Subject,
  levels: Policy,
  options: BuildOptions,
): Promise<Pick<CheckScope, 'policy' | 'mayRun' | 'budgetSeconds'>> {
  const { settings, context } = workspace;
  const isCommits = subject.kind === 'commits';
  const compiles = isCommits && needs(levels, 'compileErrors');
  const isNamed = (id: string): boolean =>
    options.only?.includes(id) || (isCommits && settings.get(`rule.${id}`) !== undefined);
  const hasStaticcheck = async (): Promise<boolean> =>
    (await findInstalledTool(context, isProject(workspace) ? workspace.root : undefined, 'staticcheck')) !== undefined;
  const test = needs(levels, 'testFailures') && (await mayRun(workspace, subject, 'test', options.test));
  const generate =
    needs(levels, 'staleGeneratedFiles') && (await mayRun(workspace, subject, 'generate', options.generate));
  for (const [id, flag, runs] of [
    ['build/test', '--test', test],
    ['build/generated', '--generate', generate],
  ] as const) {
    if (!runs && options.only?.includes(id))
      context.dialog.warn(`${id} runs the repository's code, so it needs ${flag}.`);
  }
  const wanted: Partial<Record<FactKind, boolean>> = {
    vetOutput: compiles || options.vet === true || isNamed('go/vet'),
    staticcheckOutput: isNamed('go/staticcheck') || (compiles && (await hasStaticcheck())),
    refusals: !options.guarded,
    afterthought: !options.guarded,
    testFailures: test,
    staleGeneratedFiles: generate,
  };
  return {
    policy: levels.filter(({ rule }) => wanted[rule.reads] ?? true),
    mayRun: { test, generate },
    budgetSeconds: budgetOf(workspace, options.budget, test || generate),
  };
}
