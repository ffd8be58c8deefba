import type { LinkedChange } from '../../checks/issue/linked-changes.ts';
import { type Account, type Change, nameOf } from '../../model/change.ts';
import { ignoreFailure, reasonOf } from '../../model/errors.ts';
import { isSameRepo } from '../../model/issue-ref.ts';
import { parseRemoteUrl } from '../../model/remote-url.ts';
import { isProject, type Project, type Workspace } from '../../services/project/project.ts';

const DEADLINE_MS = 4000;
/** The newest are the ones that may still be open. */
const MOST_ASKED = 50;
const GO_HOSTS = ['go.dev', 'go-review.googlesource.com'];

/** Work that someone has sent for an issue. */
export interface WorkInFlight {
  kind: LinkedChange['kind'];
  number: number;
  name: string;
  /** The change itself or, when only its number is known, the comment that names it. */
  url: string;
  subject?: string;
  /** Unknown unless this project's own Gerrit has it. */
  status: Change['status'] | 'unknown';
  owner?: string;
}

export interface WorkSurvey {
  inFlight: WorkInFlight[];
  /** Why Gerrit could not be asked. */
  failure?: string;
}

function describe({ kind, number, name, url, mentionUrl, subject }: LinkedChange, change?: Change): WorkInFlight {
  if (!change) return { kind, number, name, url: url ?? mentionUrl, subject, status: 'unknown' };
  const { status, owner } = change;
  return { kind, number, name, url: change.url, subject: change.subject, status, owner: nameOf(owner) };
}

/** Every Gerrit counts from 1, so a number means this server's change only when the link or the tracker says so. */
function isOnServer({ conventions }: Project, repo: string, webUrl: string, link: LinkedChange): boolean {
  if (link.kind !== 'change') return false;
  if (!link.url) return isSameRepo(repo, conventions.issueRepo);
  const { host } = parseRemoteUrl(link.url);
  return host === parseRemoteUrl(webUrl).host || (conventions.isGo && GO_HOSTS.includes(host));
}

function isOwn({ config }: Project, self: Account | undefined, { owner }: Change): boolean {
  if (self?.id !== undefined && owner.id !== undefined) return self.id === owner.id;
  if (self?.username !== undefined && self.username === owner.username) return true;
  return owner.email !== undefined && owner.email.toLowerCase() === config.get('user.email')?.toLowerCase();
}

/** The state of the changes that an issue in `repo` links to, less the user's own. No other server is ever asked. */
export async function surveyWork(project: Workspace, repo: string, links: LinkedChange[]): Promise<WorkSurvey> {
  const unasked = { inFlight: links.map((link) => describe(link)) };
  if (links.length === 0 || !isProject(project)) return unasked;
  const { connectGerrit, gerritWebUrl } = await import('../../services/server/connection.ts');
  const webUrl = gerritWebUrl(project);
  const asked = webUrl ? links.filter((link) => isOnServer(project, repo, webUrl, link)).slice(-MOST_ASKED) : [];
  if (asked.length === 0) return unasked;

  const server = connectGerrit(project);
  const numbers = asked.map(({ number }) => number);
  const options = { deadlineMs: DEADLINE_MS };
  // Someone who has not started yet may well have no account.
  const whoAmI = server.self(options).catch(ignoreFailure);
  try {
    const [changes, self] = await Promise.all([server.findByNumber(numbers, options), whoAmI]);
    const inFlight = links.flatMap((link) => {
      const change = asked.includes(link) ? changes.find(({ number }) => number === link.number) : undefined;
      return change && isOwn(project, self, change) ? [] : [describe(link, change)];
    });
    return { inFlight };
  } catch (error) {
    return { ...unasked, failure: reasonOf(error) };
  }
}
