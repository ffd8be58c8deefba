import { judgeMessage, mendMessage } from '../../src/checks/message/judge.ts';
import { precedentOf } from '../../src/checks/message/prefix/history.ts';
import { rules as messageRules } from '../../src/checks/message/rules.ts';
import { buildPolicy } from '../../src/checks/policy.ts';
import { parseCodereviewCfg } from '../../src/config/key-values.ts';
import { loadMessageRequirements } from '../../src/config/message-requirements.ts';
import { Settings } from '../../src/config/settings.ts';
import { misspellings } from './misspellings.ts';

export const CHANGE_ID = `Change-Id: I${'1234567890'.repeat(4)}`;

/** Earlier commits, each as `[subject, ...paths]`, oldest first. */
export const historyOf = (commits) =>
  commits.map(([message, ...paths]) => precedentOf({ message, files: paths.map((path) => ({ path })) }));

export const settingsOf = (cfg) => new Settings(parseCodereviewCfg(cfg));

/** The options for `judge` and `mend` in a project with this codereview.cfg. */
export async function projectWith(cfg) {
  const settings = settingsOf(cfg);
  const profile = settings.value('profile') ?? 'generic';
  return { settings, profile, ...(await loadMessageRequirements(settings, { isGo: false })) };
}

/** By default, a change to net/http in Go's main repository. */
function setting({
  profile = 'go',
  repo = 'go',
  history = [],
  only = [],
  skip = [],
  settings = settingsOf(''),
  ...rest
} = {}) {
  const context = {
    conventions: { profile, issueRepo: 'golang/go', repoName: repo, ownTracker: repo === 'go' },
    signOff: profile === 'go' ? 'forbidden' : 'optional',
    paths: ['src/net/http/server.go'],
    history: () => historyOf(history),
    merge: false,
    branch: 'master',
    trailers: new Map(),
    changedLines: () => new Map(context.paths.map((path) => [path, 20])),
    author: undefined,
    isOwn: true,
    misspellings,
    ...rest,
  };
  return [context, buildPolicy(messageRules, profile, settings, { only, skip })] as const;
}

export const judge = (message, options?) => judgeMessage(message, ...setting(options));
export const mend = (message, options?) => mendMessage(message, ...setting(options));

/** The names of the rules that fire, less the two notes that any short sample would get. */
export const faults = (message, options?) =>
  judge(message, options)
    .map(({ rule }) => rule.slice('message/'.length))
    .filter((name) => name !== 'body' && name !== 'issue-missing');
