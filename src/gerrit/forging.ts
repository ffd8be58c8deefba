import type { Deadline } from './deadline.ts';
import { absentOn } from './errors.ts';
import type { HttpServer } from './http-server.ts';
import type { RestClient } from './rest.ts';
import { queryPath } from './rest-changes.ts';
import { searchTerm } from './search.ts';
import { SshServer } from './ssh-server.ts';

export type IdentityRole = 'author' | 'committer';

/**
 * Whether the user may push an address that is not their own. Gerrit tells only administrators; for the rest it is
 * 'unusual' when something suggests that the project departs from a new site's rules, and else 'usual'.
 */
export type ForgeRight = 'granted' | 'denied' | 'usual' | 'unusual';

interface ProjectAccess {
  is_owner?: boolean;
  inherits_from?: { name: string };
  /** Others than owners see the names of the sections, and none of their rules. */
  local?: Record<string, unknown>;
}

const DEEPEST_PARENT = 5;

function projectPath(project: string): string {
  return `/projects/${encodeURIComponent(project)}`;
}

function mayCover(section: string, ref: string): boolean {
  return section === ref || /^\^|\$/.test(section) || (section.endsWith('*') && ref.startsWith(section.slice(0, -1)));
}

async function hasOwnRules(rest: RestClient, project: string, ref: string, deadline: Deadline): Promise<boolean> {
  for (let name = project, depth = 0; depth < DEEPEST_PARENT; depth++) {
    const access = await rest.get<ProjectAccess>(`${projectPath(name)}/access`, deadline).catch(absentOn(403, 404));
    if (access?.is_owner) return true;
    if (!access?.inherits_from) break;
    if (Object.keys(access.local ?? {}).some((section) => mayCover(section, ref))) return true;
    name = access.inherits_from.name;
  }
  return false;
}

async function askRest(
  rest: RestClient,
  project: string,
  role: IdentityRole,
  ref: string,
  deadline: Deadline,
): Promise<ForgeRight> {
  const permission = role === 'author' ? 'forgeAuthor' : 'forgeCommitter';
  const path = `${projectPath(project)}/check.access?account=self&perm=${permission}&ref=${encodeURIComponent(ref)}`;
  const [checked, unusual] = await Promise.all([
    (await rest.isSignedIn(deadline))
      ? rest.get<{ status: number }>(path, deadline).catch(absentOn(400, 403, 404, 405, 422))
      : undefined,
    hasOwnRules(rest, project, ref, deadline),
  ]);
  if (checked) return checked.status === 200 ? 'granted' : 'denied';
  return unusual ? 'unusual' : 'usual';
}

async function askBesideSsh(
  server: SshServer,
  role: IdentityRole,
  ref: string,
  deadline: Deadline,
): Promise<ForgeRight> {
  const user = searchTerm((await server.self(deadline))?.username ?? '');
  const [right = 'usual', groups] = await Promise.all([
    server.extra(deadline, (rest, short) => askRest(rest, server.project, role, ref, short)),
    user && server.ssh.run(`gerrit ls-groups --user ${user}`, deadline),
  ]);
  return right === 'usual' && groups && /^Administrators$/m.test(groups.stdout.toString()) ? 'unusual' : right;
}

async function hasPushedBefore(
  server: HttpServer | SshServer,
  role: IdentityRole,
  email: string,
  deadline: Deadline,
): Promise<boolean> {
  const [project, value] = [searchTerm(server.project), searchTerm(email)];
  if (!project || !value) return false;
  const query = `project:${project} uploader:self ${role}:${value}`;
  if (server instanceof SshServer) return (await server.sample(query, deadline)) !== undefined;
  const rest = await server.rest(deadline);
  const found = await rest.get<unknown[]>(`${queryPath(query)}&n=1`, deadline).catch(absentOn(400));
  return Boolean(found?.length);
}

export async function readForgeRight(
  server: HttpServer | SshServer,
  { role, email, branch }: { role: IdentityRole; email: string; branch: string },
  deadline: Deadline,
): Promise<ForgeRight> {
  const ref = `refs/heads/${branch}`;
  const [right, before] = await Promise.all([
    server instanceof SshServer
      ? askBesideSsh(server, role, ref, deadline)
      : askRest(await server.rest(deadline), server.project, role, ref, deadline),
    hasPushedBefore(server, role, email, deadline),
  ]);
  return before && right !== 'denied' ? 'granted' : right;
}
