import type { AccountStatus } from '../../gerrit/account-status.ts';
import { readAccount } from '../../gerrit/accounts.ts';
import { passwordPage } from '../../gerrit/address.ts';
import { findSignInUrls, type SignInUrls } from '../../gerrit/connect.ts';
import { SignInError } from '../../gerrit/errors.ts';
import { RestClient } from '../../gerrit/rest.ts';
import { Session } from '../../gerrit/session.ts';
import { aboutUrl, attribute, fillCredential, type Login, settleCredential } from '../../git/credentials.ts';
import { appendConfig } from '../../git/setup.ts';
import { GcrError, orError } from '../../model/errors.ts';
import { isGoogleSource, parseRemoteUrl, printableUrl } from '../../model/remote-url.ts';
import { basicAuthorization } from '../../net/exchange.ts';
import type { Choice } from '../../services/project/context.ts';
import type { Project } from '../../services/project/project.ts';
import { openGerrit } from '../../services/server/connection.ts';
import { sessionsOf } from '../../services/server/sessions.ts';
import { awaitUser, offerPage, report, type SetupOptions } from './step.ts';

const TRIES = 3;
const HELPER_TIMEOUT_MS = 60_000;

async function findUrls(project: Project): Promise<SignInUrls> {
  const urls = await findSignInUrls(await openGerrit(project));
  if (!parseRemoteUrl(urls.gitUrl).password) return urls;
  throw new GcrError("the remote's URL holds a password, and git would use no other", {
    next: `Run 'gcr setup --remote ${printableUrl(urls.gitUrl)}'.`,
  });
}

async function accepts(
  project: Project,
  { webUrl, gitUrl }: SignInUrls,
  { username, password }: Login,
): Promise<boolean> {
  const credential = { source: 'that password', headers: { authorization: basicAuthorization(username, password) } };
  const stored = { credentials: [credential], ambient: {}, asksHelper: false, expiredIn: undefined };
  const keyring = { gitUrl, stored: () => stored };
  const rest = new RestClient(project.context, new Session(sessionsOf(project).transport(gitUrl), keyring), webUrl);
  const answer = await orError(readAccount(rest, 'self'));
  if (answer instanceof GcrError && !(answer instanceof SignInError)) throw answer;
  return !(answer instanceof SignInError);
}

function helpersOn(platform: NodeJS.Platform): Choice<string>[] {
  const anywhere = [
    { name: 'In ~/.git-credentials, unencrypted but readable only by you', value: 'store' },
    { name: 'In memory, for a day', value: 'cache --timeout=86400' },
  ];
  if (platform === 'darwin') return [{ name: 'In the macOS keychain', value: 'osxkeychain' }, ...anywhere];
  if (platform === 'win32') return [{ name: 'In Git Credential Manager', value: 'manager' }, ...anywhere.slice(0, 1)];
  return anywhere;
}

async function store(project: Project, { gitUrl }: SignInUrls, login: Login, options: SetupOptions): Promise<void> {
  const { context, git } = project;
  const isKept = async (): Promise<boolean> => {
    await settleCredential(git, 'approve', [...aboutUrl(gitUrl), ...Object.entries(login)]);
    if (context.dryRun) return true;
    const answer = await fillCredential(git, aboutUrl(gitUrl), { timeoutMs: HELPER_TIMEOUT_MS });
    return attribute(answer ?? [], 'password') === login.password;
  };
  if (!options.credentialHelper && (await isKept()))
    return report(project, "git's credential helper has the password.");
  const choices = helpersOn(context.platform);
  const helper = options.credentialHelper ?? (await context.dialog.select('Where should git keep it?', choices));
  const key = `credential.${new URL(gitUrl).origin}.helper`;
  if (!project.config.all(key).includes(helper)) await appendConfig(git, 'global', key, helper);
  if (!(await isKept())) {
    throw new GcrError(`git does not give back the password that '${helper}' was to keep`, {
      why: 'That helper is not installed, or another one answers first.',
      next: "Run 'git config --show-origin --get-regexp ^credential' to list them.",
    });
  }
  const place = choices.find(({ value }) => value === helper)?.name.replace('In', 'in') ?? `with '${helper}'`;
  report(project, `git keeps the password ${place}.`);
}

async function askAndStore(project: Project, options: SetupOptions): Promise<void> {
  const { dialog } = project.context;
  const urls = await findUrls(project);
  dialog.say(`Gerrit makes an HTTP password for you at ${passwordPage(urls.webUrl)}`);
  await offerPage(project, options, passwordPage(urls.webUrl));
  let username = parseRemoteUrl(project.remote?.pushUrl ?? '').user ?? '';
  for (let tries = 0; tries < TRIES; tries++) {
    // Where there is a default, Enter takes it.
    const question = `Your user name on that page${username ? '' : ' (Enter to skip)'}:`;
    username = (await dialog.input(question, username)).trim();
    const password = username && (await dialog.password('The HTTP password (Enter to skip):')).trim();
    if (!password) return;
    if (await accepts(project, urls, { username, password }))
      return store(project, urls, { username, password }, options);
    dialog.warn('Gerrit did not accept those. It wants the user name, not the address, and the generated password.');
  }
}

/** Stores a password that came with the command line. One that Gerrit turns down is never stored. */
export async function storeGivenLogin(project: Project, login: Login, options: SetupOptions): Promise<void> {
  const urls = await findUrls(project);
  if (await accepts(project, urls, login)) return store(project, urls, login, options);
  throw new SignInError(`${new URL(urls.webUrl).host} did not accept that password for ${login.username}`, true, {
    why: 'Nothing was stored.',
    next: `Get the user name and a password at ${passwordPage(urls.webUrl)} and run the command again.`,
  });
}

/** Helps a person at the terminal to sign in. True when there is something new to check. */
export async function offerSignIn(project: Project, account: AccountStatus, options: SetupOptions): Promise<boolean> {
  const { dialog } = project.context;
  const { via, self, webUrl, hasRest } = account;
  if (!dialog.canAsk || hasRest || !webUrl) return false;
  if (via === 'ssh') {
    const question = 'Replying and submitting need an HTTP password. Store one too?';
    if (self instanceof GcrError || !(await dialog.confirm(question, false))) return false;
  } else if (self instanceof SignInError)
    dialog.say(self.rejected ? `${self.message}.` : 'You are not signed in to Gerrit yet.');
  else return false;

  if (isGoogleSource(parseRemoteUrl(webUrl))) {
    dialog.say(`Sign in at ${passwordPage(webUrl)} and run the commands that it shows in another terminal.`);
    await offerPage(project, options, passwordPage(webUrl));
    return awaitUser(project, 'Have you run them?');
  }
  const failure = await orError(askAndStore(project, options));
  if (failure) dialog.warn([`${failure.message}.`, failure.why ?? [], failure.next].flat().join(' '));
  return !failure;
}
