import { isForge } from '../../config/remotes.ts';
import type { ReviewRemote } from '../../config/review-remote.ts';
import { type Gerrit, gerritBehind, likelyWebUrl, probe } from '../../gerrit/connect.ts';
import { SignInError } from '../../gerrit/errors.ts';
import type { GerritServer } from '../../gerrit/server.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { isHttp, needsRemoteHelper, parseRemoteUrl } from '../../model/remote-url.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { remember, runtimeAtRoot, sessionsOf } from './sessions.ts';

export { NotGerritError, RestError, SignInError } from '../../gerrit/errors.ts';

/**
 * The remote for anything that talks to Gerrit. Throws when the settings cannot be followed. Where .gitreview names
 * SSH and the clone is an HTTP one on the same host, HTTP is kept only for a user who can sign in there.
 */
export async function resolveRemote(project: Project): Promise<ReviewRemote> {
  const remote = requireRemote(project);
  if (remote.problem) throw remote.problem;
  if (!remote.bySsh) return remote;
  if (project.config.get('gitreview.username')) return remote.bySsh;
  const { user, path } = parseRemoteUrl(remote.serverUrl);
  const signsIn = user || /(?:^|\/)a\//.test(path) || (await sessionsOf(project).at(remote.serverUrl).hasMeans());
  return signsIn ? remote : remote.bySsh;
}

/** Whether gcr lacks credentials that git can do without, because a remote helper such as sso:// signs it in. */
export function onlyGitSignsIn({ remote }: Project, error: unknown): boolean {
  const url = remote?.pushUrl ?? '';
  return error instanceof SignInError && !error.rejected && needsRemoteHelper(url) && !url.startsWith('persistent-');
}

function gerritAt(project: Project, remote: ReviewRemote): Gerrit {
  const open = (): Gerrit => gerritBehind(runtimeAtRoot(project), project, remote, sessionsOf(project));
  return remember(project, `server ${remote.serverUrl} ${project.settings.value('gerrit')}`, open);
}

/** Like connectGerrit, but it rejects at once when the remote cannot be a Gerrit. */
export async function openGerrit(project: Project): Promise<Gerrit> {
  return gerritAt(project, await resolveRemote(project));
}

/** The server as far as the settings tell, for answers that need no request. */
function likelyGerrit(project: Project): Gerrit | undefined {
  try {
    return gerritAt(project, requireRemote(project));
  } catch (error) {
    return ignoreFailure(error);
  }
}

/** The project's Gerrit. Nothing is asked until a method is called, and whatever is wrong is reported then. */
export function connectGerrit(project: Project): GerritServer {
  let opened: Gerrit | undefined;
  const open = async (): Promise<Gerrit> => {
    opened = await openGerrit(project);
    return opened;
  };
  return {
    get project() {
      return (opened ?? likelyGerrit(project))?.project ?? parseRemoteUrl(project.remote?.serverUrl ?? '').path;
    },
    findChanges: async (ids, options) => (await open()).findChanges(ids, options),
    findByNumber: async (numbers, options) => (await open()).findByNumber(numbers, options),
    findOwn: async (options) => (await open()).findOwn(options),
    refresh: async (change, options) => (await open()).refresh(change, options),
    self: async (options) => (await open()).self(options),
    rest: async (options) => (await open()).rest(options),
  };
}

/** The address of Gerrit's pages, with a final slash, as far as it can be told without asking. */
export function gerritWebUrl(project: Project): string | undefined {
  const server = likelyGerrit(project);
  return server && likelyWebUrl(server);
}

/** Whether an HTTP remote is a Gerrit, by a quick anonymous look. Any doubt is a no. */
export async function answersAsGerrit(project: Project): Promise<boolean> {
  const server = likelyGerrit(project);
  const serverUrl = project.remote?.serverUrl ?? '';
  const url = parseRemoteUrl(serverUrl);
  return (
    server !== undefined && isHttp(url) && !isForge(url) && probe(server, sessionsOf(project).transport(serverUrl))
  );
}
