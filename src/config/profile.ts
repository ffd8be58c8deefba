import type { Profile } from '../model/finding.ts';
import { parseRemoteUrl } from '../model/remote-url.ts';
import { type Remote, urlsOf } from './remotes.ts';
import type { Settings } from './settings.ts';

const GO_HOSTS = ['go.googlesource.com', 'go-review.googlesource.com'];
const GO_TRACKER = 'golang/go';

/** What kind of project this is, as far as the checks care. */
export interface Conventions {
  profile: Profile;
  /** owner/name on GitHub. */
  issueRepo: string | undefined;
  /** The last part of the remote's path: "go", "net". */
  repoName: string | undefined;
  /** Whether a bare #123 reaches `issueRepo`; elsewhere an issue is written owner/name#123. */
  ownTracker: boolean;
}

export function conventionsOf(settings: Settings, remote: Remote | undefined): Conventions {
  const urls = remote ? urlsOf(remote) : [];
  const onGoHost = [...urls, parseRemoteUrl(settings.value('gerrit') ?? '')].some((url) => GO_HOSTS.includes(url.host));
  const onGoMirror = urls.some((url) => url.host === 'github.com' && url.path.startsWith('golang/'));
  const isGo = onGoHost || onGoMirror || settings.issueRepo?.toLowerCase() === GO_TRACKER;
  const profile = settings.choice('profile', ['go', 'generic'] as const) ?? (isGo ? 'go' : 'generic');
  const issueRepo = settings.issueRepo ?? (profile === 'go' ? GO_TRACKER : undefined);
  const repoName = urls[0]?.path.split(/[\\/]/).at(-1);
  const ownTracker = settings.issueRepo ? repoName === settings.issueRepo.split('/')[1] : !isGo || repoName === 'go';
  return { profile, issueRepo, repoName, ownTracker };
}
