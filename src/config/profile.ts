import type { Profile } from '../model/finding.ts';
import { parseRemoteUrl } from '../model/remote-url.ts';
import { type Remote, urlsOf } from './remotes.ts';
import type { Settings } from './settings.ts';

const GO_HOSTS = ['go.googlesource.com', 'go-review.googlesource.com'];
const GO_TRACKER = 'golang/go';

/** What kind of project this is, as far as the checks care. */
export interface Conventions {
  profile: Profile;
  /** The Go project itself, with its tracker and its ban on sign-offs. Others may share just its profile. */
  isGo: boolean;
  /** owner/name on GitHub. */
  issueRepo: string | undefined;
  /** The last part of the remote's path: "go", "net". */
  repoName: string | undefined;
  /** Whether a bare #123 reaches `issueRepo`; elsewhere an issue is written owner/name#123. */
  ownTracker: boolean;
}

/** With `assumeGo`, the project is Go unless the settings name a profile or another tracker. */
export function conventionsOf(settings: Settings, remote: Remote | undefined, assumeGo = false): Conventions {
  const urls = remote ? urlsOf(remote) : [];
  const onGoHost = [...urls, parseRemoteUrl(settings.value('gerrit') ?? '')].some((url) => GO_HOSTS.includes(url.host));
  const onGoMirror = urls.some((url) => url.host === 'github.com' && url.path.startsWith('golang/'));
  const belongsToGo = onGoHost || onGoMirror || settings.issueRepo?.toLowerCase() === GO_TRACKER;
  const profile =
    settings.choice('profile', ['go', 'generic'] as const) ?? (belongsToGo || assumeGo ? 'go' : 'generic');
  const isGo = profile === 'go' && (belongsToGo || (assumeGo && !settings.get('profile') && !settings.issueRepo));
  const issueRepo = settings.issueRepo ?? (isGo ? GO_TRACKER : undefined);
  const repoName = urls[0]?.path.split(/[\\/]/).at(-1);
  const ownTracker = settings.issueRepo
    ? repoName === settings.issueRepo.split('/')[1]
    : !belongsToGo || repoName === 'go';
  return { profile, isGo, issueRepo, repoName, ownTracker };
}
