// What `gcr pending` needs the server for. Under --local it is never loaded.
import { readRefs } from '../../git/ref-state.ts';
import type { Status } from '../../git/status.ts';
import { type Change, isSameAccount } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure, reasonOf } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { changeIdOf } from '../../model/message.ts';
import { nextStep } from '../../model/next-step.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { RelationKind } from '../../model/relation.ts';
import type { Step } from '../../model/step.ts';
import type { Project } from '../../services/project/project.ts';
import { readViewer, situationOf, type Viewer } from '../../services/review/situations.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { refreshUpstreams } from '../../services/server/latest.ts';
import { hiddenIds, LOOK_UP_DEADLINE_MS, lookUpChanges, mayAskGerrit } from '../../services/server/look-up.ts';
import { readRelations } from '../../services/server/relations.ts';
import type { LocalBranch } from '../../services/stack/branches.ts';
import { requireUpstream } from '../../services/stack/upstream.ts';
import { readWorkTree } from '../../services/stack/work-tree.ts';

export interface PendingCommit {
  commit: Commit;
  change?: Change;
  /** Undefined when the server was not asked or did not answer. */
  relation?: RelationKind;
  step?: Step;
}

/** An open change that no local branch holds. */
export interface RemoteChange {
  change: Change;
  isOwn: boolean;
  step: Step;
}

interface ServerAnswer {
  /** Those with the Change-Id of a pending commit. */
  changes: Change[];
  /** With --all: the user's open changes, and those that await their attention. */
  concerning: Change[];
  viewer: Viewer;
  /** The ids of mailed changes that only a signed-in user may see. */
  hidden: string[];
}

export interface Survey {
  project: Project;
  branches: LocalBranch[];
  answer?: ServerAnswer;
  serverFailure?: string;
}

async function askServer(project: Project, ids: string[], all: boolean): Promise<ServerAnswer> {
  const [changes, concerning] = await Promise.all([
    lookUpChanges(project, ids, { review: true }),
    all ? connectGerrit(project).findOwn({ review: true, deadlineMs: LOOK_UP_DEADLINE_MS }) : [],
  ]);
  const hidden = await hiddenIds(project, ids, changes);
  if (hidden.length > 0) {
    project.context.dialog.warn(
      "gcr is not signed in, and Gerrit hides some mailed changes from it, so their state is left out. Run 'gcr setup'.",
    );
  }
  return { changes, concerning, hidden, viewer: await readViewer(project, [...changes, ...concerning]) };
}

/** Fetches and queries side by side. If the fetch moves an upstream, the branches are read again. */
export async function surveyWithServer(
  project: Project,
  read: (project: Project) => Promise<LocalBranch[]>,
  all: boolean,
): Promise<Survey> {
  const { remote } = requireUpstream(project);
  const reading = read(project);
  const upstreams = reading.then((branches) => branches.map(({ upstream }) => upstream));
  const fetching = inBackground(refreshUpstreams(project, remote, upstreams));
  let branches = await reading;
  const ids = changeIdsIn(branches.flatMap(({ commits }) => commits));
  const answer = mayAskGerrit(project)
    ? await askServer(project, ids, all).catch(reasonOf)
    : 'the remote is not a Gerrit server';
  const fetchFailure = await fetching.catch(reasonOf);
  if (fetchFailure && typeof answer !== 'string')
    project.context.dialog.warn(`could not fetch, so the branches may be further behind: ${fetchFailure}`);
  const fetched = { ...project, ...(await readRefs(project.git)) };
  if (branches.some(({ upstream }) => fetched.refs.get(upstream.ref) !== upstream.commit))
    branches = await read(fetched);
  return { project: fetched, branches, ...(typeof answer === 'string' ? { serverFailure: answer } : { answer }) };
}

/** Oldest first. Only the current branch has a `status`. */
export async function describeCommits(
  project: Project,
  { changes, viewer, hidden }: ServerAnswer,
  branch: LocalBranch,
  status: Status | undefined,
): Promise<PendingCommit[]> {
  const stack = await readRelations(project, branch, changes).catch(ignoreFailure);
  if (!stack) return branch.commits.map((commit) => ({ commit }));
  const workTree = status && (await readWorkTree(project, status));
  const described: PendingCommit[] = [];
  for (const relation of stack) {
    const { commit, change, kind } = relation;
    if (hidden.includes(changeIdOf(commit.message) ?? '')) {
      described.push({ commit });
      continue;
    }
    const step = nextStep(await situationOf(project, viewer, change, { relation, stack, workTree }));
    described.push({ commit, change, relation: kind, step });
  }
  return described;
}

export function describeRemoteChanges(
  project: Project,
  { concerning, viewer }: ServerAnswer,
  local: PendingCommit[],
): Promise<RemoteChange[]> {
  const held = new Set(local.map(({ change }) => change?.number));
  const describe = async (change: Change): Promise<RemoteChange> => ({
    change,
    isOwn: isSameAccount(change.owner, viewer.user),
    step: nextStep(await situationOf(project, viewer, change)),
  });
  return Promise.all(concerning.filter(({ number }) => !held.has(number)).map(describe));
}
