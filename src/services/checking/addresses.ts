import type { EmailFacts, StrayAddress } from '../../checks/account/facts.ts';
import { emailsPage } from '../../gerrit/address.ts';
import type { Deadline } from '../../gerrit/deadline.ts';
import { isSameEmail, readEmails } from '../../gerrit/emails.ts';
import { type ForgeRight, type IdentityRole, readForgeRight } from '../../gerrit/forging.ts';
import type { Commit } from '../../model/commit.ts';
import { changeIdsOf } from '../../model/message.ts';
import { parseRemoteUrl, siteOf } from '../../model/remote-url.ts';
import type { Project } from '../project/project.ts';
import type { AccessCache } from '../server/access-cache.ts';
import { connectGerrit, openGerrit } from '../server/connection.ts';

export interface AddressSurvey {
  project: Project;
  branch: string;
  cache: AccessCache;
  deadline: Deadline;
}

/** One address in one role. Commits that share it share the answer. */
interface Use {
  role: IdentityRole;
  email: string;
  own: boolean;
}

/** A new site lets anyone push another's authorship, and nobody another committer. */
const REFUSED: Record<IdentityRole, Record<ForgeRight, StrayAddress['refused']>> = {
  author: { granted: 'no', usual: 'no', unusual: 'perhaps', denied: 'yes' },
  committer: { granted: 'no', usual: 'yes', unusual: 'perhaps', denied: 'yes' },
};

function isOwnWork({ config, context: { env } }: Project, { author, committer }: Commit): boolean {
  const name = env.GIT_AUTHOR_NAME ?? config.get('user.name') ?? committer.name;
  return author.name === name || isSameEmail(author.email, config.get('user.email'));
}

function usesIn(project: Project, commit: Commit): Use[] {
  return [
    { role: 'author', email: commit.author.email, own: isOwnWork(project, commit) },
    { role: 'committer', email: commit.committer.email, own: true },
  ];
}

function keyOf({ role, email, own }: Use): string {
  return `${own ? '' : 'other '}${role} ${email}`;
}

async function judgeStranger(
  { project, branch, deadline }: AddressSurvey,
  use: Use,
): Promise<StrayAddress | undefined> {
  const { role, email, own } = use;
  const right = await readForgeRight(await openGerrit(project), { role, email, branch }, deadline);
  // Go's guide says that its server refuses them, whatever other rules the project has.
  const onGoServer = siteOf(parseRemoteUrl(project.remote?.serverUrl ?? '')) === 'go.googlesource.com';
  const refused = REFUSED[role][right === 'unusual' && onGoServer ? 'usual' : right];
  return right === 'granted' || (!own && refused !== 'yes') ? undefined : { role, email, refused, mendable: own };
}

/** Gerrit does not look again at a commit that is already a patch set. */
async function alreadyUploaded({ project, deadline }: AddressSurvey, commits: Commit[]): Promise<Set<string>> {
  const ids = commits.flatMap((commit) => changeIdsOf(commit.message));
  const changes = await connectGerrit(project).findChanges(ids, deadline);
  return new Set(changes.flatMap(({ patchSets }) => patchSets.map(({ commit }) => commit)));
}

/** The commits with an address that needs mending, by hash. Addresses that passed lately cost no request. */
export async function findStrayAddresses(survey: AddressSurvey, commits: Commit[]): Promise<Map<string, EmailFacts>> {
  const { project, cache, deadline } = survey;
  const distinct = (among: Commit[]): Use[] => [
    ...new Map(among.flatMap((commit) => usesIn(project, commit)).map((use) => [keyOf(use), use])).values(),
  ];
  const open = new Set(
    distinct(commits)
      .map(keyOf)
      .filter((key) => !cache.passed(key)),
  );
  const isOpen = (commit: Commit): boolean => usesIn(project, commit).some((use) => open.has(keyOf(use)));
  const settle = (use: Use): void => {
    open.delete(keyOf(use));
    cache.record(keyOf(use), true);
  };
  const openUses = (among: Commit[]): Use[] => distinct(among).filter((use) => open.has(keyOf(use)));
  let suspects = commits.filter((commit) => isOpen(commit) && !cache.passed(commit.hash));
  if (suspects.length === 0) return new Map();

  const server = await openGerrit(project);
  const emails = await readEmails(server, deadline);
  for (const use of openUses(suspects)) if (emails.known.some((own) => isSameEmail(own, use.email))) settle(use);
  const uploaded = await alreadyUploaded(survey, suspects.filter(isOpen));
  for (const { hash } of suspects.filter((commit) => uploaded.has(commit.hash))) cache.record(hash, true);
  suspects = suspects.filter((commit) => !uploaded.has(commit.hash));

  const strays = new Map<string, StrayAddress>();
  const judgements = openUses(suspects).map(async (use) => {
    const stray = use.own && (await emails.has(use.email)) ? undefined : await judgeStranger(survey, use);
    if (stray) strays.set(keyOf(use), stray);
    else settle(use);
  });
  await Promise.all(judgements);

  const configured = project.config.get('user.email');
  const isRight = emails.known.some((own) => isSameEmail(own, configured));
  const advice = {
    replacement: isRight ? configured : emails.known[0],
    misconfigured: !isRight,
    settingsUrl: server.webUrl && emailsPage(server.webUrl),
  };
  const straysIn = (commit: Commit): StrayAddress[] =>
    usesIn(project, commit).flatMap((use) => strays.get(keyOf(use)) ?? []);
  return new Map(suspects.filter(isOpen).map((commit) => [commit.hash, { strays: straysIn(commit), ...advice }]));
}
