import { unknownRuleSettings } from '../../checks/policy.ts';
import { readQuota } from '../../github/quota.ts';
import { GcrError, orError } from '../../model/errors.ts';
import { counted } from '../../model/words.ts';
import { createTransport } from '../../net/transport.ts';
import type { Context } from '../../services/project/context.ts';
import { isProject, openWorkspace, type Workspace } from '../../services/project/project.ts';
import { warnOfSettings } from '../../services/project/settings-warnings.ts';
import { isGoProject } from '../../services/server/mirror.ts';
import { type Route, readRoutes } from '../../services/server/routes.ts';
import { examineGoEnvironment, examineGoTools, examineToolchain } from './go.ts';
import { type Diagnosis, type DiagnosisId, item, itemFrom } from './item.ts';
import { examineGit, examineHooks, examineIdentity } from './local.ts';
import { examineServer } from './server.ts';

export type { Diagnosis };

export interface Checkup {
  items: Diagnosis[];
  routes: Route[];
}

const LOW_QUOTA = 5;
const GET_TOKEN = "Set GH_TOKEN, or run 'gh auth login', for 5,000 requests an hour.";

async function examineGitHub({ context, config, conventions }: Workspace): Promise<Diagnosis> {
  if (!conventions.issueRepo) return item('github', 'skipped', 'this project names no issue tracker there');
  const { remaining, limit, resetsAt, signedIn, rejectedToken } = await readQuota(
    context,
    createTransport(context, config),
  );
  const quota = `${remaining} of ${limit} requests left this hour, ${signedIn ? 'with' : 'without'} a token`;
  if (rejectedToken)
    return item('github', 'warned', `the token from ${rejectedToken} was turned down; ${quota}`, GET_TOKEN);
  if (remaining >= LOW_QUOTA) return item('github', 'passed', quota);
  const wait = `Wait ${counted(Math.max(Math.ceil((resetsAt.getTime() - Date.now()) / 60_000), 1), 'minute')} for more.`;
  return item('github', 'warned', quota, signedIn ? wait : `${wait}\n${GET_TOKEN}`);
}

/** One item that cannot be examined does not hide the others. */
async function guarded(id: DiagnosisId, examination: Promise<Diagnosis>): Promise<Diagnosis> {
  const outcome = await orError(examination);
  return outcome instanceof GcrError ? itemFrom(id, 'unknown', outcome) : outcome;
}

/** Goes through everything that mailing a change needs, all at once. It writes nothing, not even a cache. */
export async function diagnose(context: Context): Promise<Checkup> {
  const workspace = await openWorkspace({ ...context, dryRun: true });
  warnOfSettings(workspace, await unknownRuleSettings(workspace.settings));
  const project = isProject(workspace) ? workspace : undefined;
  const forGo =
    project && isGoProject(project)
      ? [
          guarded('toolchain', examineToolchain(project)),
          guarded('go-env', examineGoEnvironment(project)),
          guarded('go-tools', examineGoTools(project)),
        ]
      : [];
  const items = await Promise.all([
    guarded('git', examineGit(workspace)),
    examineIdentity(workspace),
    examineServer(workspace),
    project ? guarded('hooks', examineHooks(project)) : item('hooks', 'skipped', 'needs a repository'),
    guarded('github', examineGitHub(workspace)),
    ...forGo,
  ]);
  return { items: items.flat(), routes: project ? await readRoutes(project) : [] };
}

export function hasFailures({ items }: Checkup): boolean {
  return items.some(({ status }) => status === 'failed');
}
