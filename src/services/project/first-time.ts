import { hasCommitBy } from '../../git/search.ts';
import { Cache } from '../../system/cache.ts';
import { findUpstream } from '../stack/upstream.ts';
import { isProject, type Workspace } from './project.ts';

interface Search {
  found: boolean;
  /** How far the upstream has been searched. */
  upTo: string;
}

/** True when the upstream has no commit by this user. The search reads all history, so its answer is kept. */
export async function isFirstTimer(workspace: Workspace): Promise<boolean> {
  if (!isProject(workspace) || !workspace.remote) return true;
  const { git, context, config, commonDir } = workspace;
  const email = context.env.GIT_AUTHOR_EMAIL ?? config.get('user.email');
  const upstream = findUpstream(workspace);
  if (!email || !upstream) return true;
  const cache = new Cache<Search>(context, 'contributors');
  const key = `${commonDir} ${email}`;
  const earlier = cache.get(key)?.value;
  if (earlier?.found || earlier?.upTo === upstream.commit) return !earlier.found;
  const found = await hasCommitBy(git, email, upstream.commit, earlier?.upTo);
  cache.set(key, { found, upTo: upstream.commit });
  return !found;
}
