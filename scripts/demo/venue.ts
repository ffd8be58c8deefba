// Where the demo plays: a GitHub on loopback, and a real Gerrit or, failing that, a plain git repository.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { runTool } from '../../test/support/downloads.ts';
import { Gerrit } from '../../test/support/gerrit.ts';
import { chooseGerrit } from '../../test/support/gerrit-install.ts';
import { startGerrit } from '../../test/support/gerrit-process.ts';
import { startGitHub } from '../../test/support/github-server.ts';
import { governLikeGo } from '../../test/support/go-governance.ts';
import { hasGo } from '../../test/support/go-tools.ts';
import { Trybot } from '../../test/support/trybot.ts';
import { type Folder, World } from '../../test/support/world.ts';
import { Reviewer } from './reviewer.ts';
import { ISSUE_REPO, ISSUES, PROJECT, projectFiles } from './sample.ts';
import type { Stage } from './stage.ts';

export interface Contributor {
  repo: Folder;
  signAgreement?(): Promise<unknown>;
  /** Gives the project Go's labels, so that a change must pass the tests, and lets this person start them. */
  addTrybot?(): Promise<Trybot>;
}

export interface Venue {
  /** Only a Gerrit has one. */
  reviewer?: Reviewer;
  /** Someone new, with a HOME and a clone of their own. */
  admit(name: string, username: string): Promise<Contributor>;
  /** The commits that the remote has been sent, oldest first. */
  patchSets(): Promise<string[]>;
  close(): Promise<void>;
}

const REVIEWER = 'reviewer';

// Unlike Gerrit, git would keep refs/for/main, and refuse an amended commit as no fast-forward of it.
const FILE_UPLOADS = `#!/bin/sh
while read -r old new ref; do
  case $ref in refs/for/*)
    count=$(git for-each-ref refs/uploads | wc -l)
    git update-ref "refs/uploads/$((count + 1))" "$new"
    git update-ref -d "$ref"
  esac
done
`;

function plainVenue(): Venue {
  const host = new World();
  const seed = host.folder('seed');
  seed.git('init', '-q');
  seed.commit('all: start', projectFiles('on'));
  const remote = host.clone(seed.path, PROJECT, '--bare');
  remote.git('config', 'receive.advertisePushOptions', 'true');
  remote.write({ 'hooks/post-receive': FILE_UPLOADS });
  chmodSync(join(remote.path, 'hooks', 'post-receive'), 0o755);
  return {
    admit: async (name, username) => ({
      repo: new World({ name, email: `${username}@example.com` }).clone(remote.path, PROJECT),
    }),
    patchSets: async () =>
      remote.git('for-each-ref', '--format=%(objectname)', 'refs/uploads').split('\n').filter(Boolean),
    close: async () => {},
  };
}

async function furnish(gerrit: Gerrit): Promise<Reviewer> {
  await gerrit.addProject({ name: PROJECT, files: projectFiles(gerrit.url), cla: true, submitType: 'CHERRY_PICK' });
  const account = await gerrit.addUser('Demo Reviewer', REVIEWER);
  await gerrit.api('PUT', '/groups/approvers', { members: [account.username] });
  const approvers = await gerrit.groupId('approvers');
  await gerrit.grant(PROJECT, 'refs/heads/*', 'label-Code-Review', approvers, { min: -2, max: 2 });
  await gerrit.grant(PROJECT, 'refs/heads/*', 'submit', 'global:Registered-Users');
  return new Reviewer(gerrit, account);
}

async function addTrybot(gerrit: Gerrit, tester): Promise<Trybot> {
  const bot = await gerrit.addUser('Demo Trybot', 'trybot');
  await governLikeGo(gerrit, PROJECT, { approvers: [{ username: REVIEWER }], testers: [tester], bot });
  return new Trybot(gerrit, bot, new World());
}

async function gerritVenue(choice, signal: AbortSignal): Promise<Venue> {
  const { address, stop } = await startGerrit(choice, signal);
  const gerrit = new Gerrit(address);
  const reviewer = await furnish(gerrit).catch(async (error) => {
    await stop();
    throw error;
  });
  return {
    reviewer,
    async admit(name, username) {
      const user = await gerrit.addUser(name, username);
      const world = new World(user);
      gerrit.signIn(world, user);
      return {
        repo: world.clone(gerrit.urlFor(PROJECT), PROJECT),
        signAgreement: () => gerrit.signAgreement(user),
        addTrybot: () => addTrybot(gerrit, user),
      };
    },
    patchSets: async () =>
      (await gerrit.changes(PROJECT)).flatMap(({ revisions }) =>
        Object.keys(revisions).sort((a, b) => revisions[a]._number - revisions[b]._number),
      ),
    close: stop,
  };
}

async function openRemote(stage: Stage): Promise<Venue> {
  const choice = chooseGerrit();
  if ('missing' in choice) {
    stage.say(`Gerrit needs ${choice.missing}, which was not found, so the remote is a plain git repository. The
      checks and the mails are real, but there is no contributor agreement, no review and no merge.`);
    return plainVenue();
  }
  stage.say(`Starting Gerrit ${choice.version} on loopback, which can take a minute. It is the real server without
    its web pages, so the links below lead nowhere in a browser.`);
  return gerritVenue(choice, stage.signal);
}

export async function openVenue(stage: Stage): Promise<Venue> {
  const github = await startGitHub();
  for (const [number, issue] of Object.entries(ISSUES)) github.addIssue(ISSUE_REPO, Number(number), issue);
  // A long practice must not run into the hourly limit.
  setInterval(() => (github.remaining.anonymous = 60), 10_000).unref();
  const remote = await openRemote(stage).catch(async (error) => {
    await github.close();
    throw error;
  });
  return {
    ...remote,
    async admit(name, username) {
      const contributor = await remote.admit(name, username);
      contributor.repo.world.env.GITHUB_API_URL = github.url;
      // With an empty build cache, a slow machine could use up the time budget on the standard library.
      if (hasGo) contributor.repo.world.env.GOCACHE = runTool('go', ['env', 'GOCACHE']).output.trim();
      contributor.repo.git('config', 'gcr.budget', '0');
      return contributor;
    },
    async close() {
      await Promise.all([remote.close(), github.close()]);
    },
  };
}
