// Where this clone fetches, pushes and asks, and what decided each.
import type { ReviewRemote } from '../../config/review-remote.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { parseRemoteUrl, printableUrl } from '../../model/remote-url.ts';
import type { Project } from '../project/project.ts';
import { branchesNamed, fetchRemoteOf, findUpstream } from '../stack/upstream.ts';
import { openGerrit, resolveRemote } from './connection.ts';

export interface Route {
  id: 'fetch' | 'push' | 'rest' | 'project' | 'branch';
  value: string;
  source: string;
}

function fetchRoute(project: Project, review: ReviewRemote): Route {
  const name = fetchRemoteOf(project);
  const written = project.config.all(`remote.${name}.url`)[0] ?? name;
  const rewritten = project.config.rewriteUrl(written);
  const source = written === name ? review.source : `git config remote.${name}.url`;
  return {
    id: 'fetch',
    value: printableUrl(rewritten ?? written),
    source: rewritten ? `${source} and insteadOf` : source,
  };
}

function pushRoute({ config }: Project, remote: ReviewRemote): Route {
  const { name, configuredUrl, pushUrl, pushTo, source, isRepoCheckout } = remote;
  const [own] = config.all(`remote.${name}.pushurl`);
  const key = own ? 'pushurl' : isRepoCheckout ? 'review' : 'url';
  const isRewritten = pushUrl !== (pushTo === name ? (own ?? configuredUrl) : pushTo);
  const where = `git config remote.${name}.${key}${isRewritten ? ' and insteadOf' : ''}`;
  return {
    id: 'push',
    value: printableUrl(pushUrl),
    source: name === configuredUrl ? source : `${where}; chosen by ${source}`,
  };
}

async function serverRoutes(project: Project, { serverUrl, name, isRepoCheckout }: ReviewRemote): Promise<Route[]> {
  const server = await openGerrit(project).catch(ignoreFailure);
  if (!server) return [];
  const url = parseRemoteUrl(serverUrl);
  const setting = project.settings.get('gerrit');
  const named = /^https?:/i.test(setting?.value ?? '') ? setting?.source : undefined;
  const restSource = named ?? (url.scheme === 'ssh' ? 'a change found over SSH' : 'the push URL');
  const byRepo = isRepoCheckout && project.config.get(`remote.${name}.projectname`) === server.project;
  const elsewhere = project.settings.gitreview.has('project') ? '.gitreview' : restSource;
  const projectSource = url.path.endsWith(server.project) ? 'the push URL' : elsewhere;
  return [
    ...(server.webUrl ? [{ id: 'rest' as const, value: server.webUrl, source: restSource }] : []),
    { id: 'project', value: server.project, source: byRepo ? `git config remote.${name}.projectname` : projectSource },
  ];
}

function branchRoutes(project: Project): Route[] {
  const [first = findUpstream(project), ...others] = branchesNamed(project);
  if (!first) return [];
  const doubts = others.map(({ branch, source }) => `; but ${branch} by ${source}, so mail will ask`);
  return [{ id: 'branch', value: first.branch, source: first.source + doubts.join('') }];
}

/** It makes no request, so call it after the server has been asked something. What is not known is left out. */
export async function readRoutes(project: Project): Promise<Route[]> {
  if (!project.remote) return [];
  const remote = await resolveRemote(project).catch(ignoreFailure);
  return [
    fetchRoute(project, project.remote),
    ...(remote ? [pushRoute(project, remote), ...(await serverRoutes(project, remote))] : []),
    ...branchRoutes(project),
  ];
}
