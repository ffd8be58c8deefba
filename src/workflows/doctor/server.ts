import type { Remote } from '../../config/remotes.ts';
import type { AccountStatus } from '../../gerrit/account-status.ts';
import { emailsPage, loginPage } from '../../gerrit/address.ts';
import { NoAccountError, RestError, SignInError } from '../../gerrit/errors.ts';
import { nameOf } from '../../model/change.ts';
import { GcrError, orError } from '../../model/errors.ts';
import { describeUnsigned, HOW_TO_GET_ACCESS, howToSign } from '../../model/push-access.ts';
import { printableUrl } from '../../model/remote-url.ts';
import { shellQuote } from '../../model/words.ts';
import { isProject, type Project, requireRemote, type Workspace } from '../../services/project/project.ts';
import { askAccountStatus, configuredIdentity } from '../../services/server/account.ts';
import { onlyGitSignsIn, resolveRemote } from '../../services/server/connection.ts';
import { describeMirror, findMirror, type Mirror } from '../../services/server/mirror.ts';
import { type Diagnosis, type DiagnosisId, item, itemFrom } from './item.ts';

const CHAIN: DiagnosisId[] = ['remote', 'credentials', 'account', 'email', 'cla'];

/** Each link needs those before it, so one failure is reported once. */
function brokenAt(...items: Diagnosis[]): Diagnosis[] {
  const needed = items.at(-1)?.id;
  return [...items, ...CHAIN.slice(items.length).map((id) => item(id, 'skipped', `needs the ${needed} first`))];
}

function mirrorItem(mirror: Mirror, project: Project): Diagnosis {
  const command = `git remote set-url ${shellQuote(requireRemote(project).name)} ${mirror.gerritUrl ?? 'URL'}`;
  const fix = mirror.gerritUrl
    ? `Run 'gcr setup', or '${command}'.`
    : `Run '${command}' with the project's Gerrit URL.`;
  return item('remote', 'failed', describeMirror(mirror, project), fix);
}

function emailItem(project: Project, { emails, webUrl }: AccountStatus): Diagnosis {
  if (emails instanceof GcrError) return itemFrom('email', 'unknown', emails);
  const { email } = configuredIdentity(project);
  if (emails.hasOwn) return item('email', 'passed', `${email} is on your account`);
  const [preferred] = emails.known;
  const register = `register ${email ?? 'an address'} ${webUrl ? `at ${emailsPage(webUrl)}` : "under Gerrit's settings"}`;
  const use = preferred
    ? `Run 'git config user.email ${shellQuote(preferred)}'`
    : 'Set user.email to an address of yours';
  const found = email ? `${email} is not on your account` : 'git has no address to commit with';
  return item('email', 'failed', found, email || !preferred ? `${use}, or ${register}` : `${use}.`);
}

function agreementItem({ access }: AccountStatus): Diagnosis {
  if (access instanceof GcrError) return itemFrom('cla', 'unknown', access);
  if (access.state === 'passed')
    return item('cla', 'passed', 'you may push: the agreement is signed, or none is needed');
  if (access.state === 'unsigned') return item('cla', 'failed', describeUnsigned(access), howToSign(access));
  return item('cla', 'failed', `the server refuses pushes from you: ${access.reason}`, HOW_TO_GET_ACCESS);
}

function credentialsItem({ signedInWith, hasRest }: AccountStatus): Diagnosis {
  const tip = "Replying and submitting also need an HTTP password: 'gcr setup' stores one.";
  return item('credentials', 'passed', `Gerrit accepts ${signedInWith}`, hasRest ? undefined : tip);
}

function signInItem(project: Project, error: SignInError): Diagnosis {
  if (!onlyGitSignsIn(project, error)) return itemFrom('credentials', 'failed', error);
  const tip = ['Mailing needs no more, but replying and submitting do.', ...error.next].join('\n');
  return item('credentials', 'unknown', "git's remote helper signs in for git alone", tip);
}

function itemsOf(project: Project, { name, pushUrl }: Remote, account: AccountStatus): Diagnosis[] {
  const { self, access, webUrl } = account;
  const remote = item(
    'remote',
    'passed',
    name === pushUrl ? printableUrl(name) : `${name} is ${printableUrl(pushUrl)}`,
  );
  if (self instanceof SignInError) {
    // With no credentials to try, only the opening of a push has gone to the server.
    const unreachable = !self.rejected && access instanceof GcrError && !(access instanceof SignInError);
    if (unreachable) return brokenAt(itemFrom('remote', 'failed', access));
    return brokenAt(remote, signInItem(project, self));
  }
  if (self instanceof NoAccountError || (self instanceof RestError && self.status === 403)) {
    const fix = `If you have never signed in to Gerrit, do so once at ${loginPage(webUrl ?? '')}`;
    const credentials = item('credentials', 'unknown', 'they were sent, and the server did not say');
    return brokenAt(remote, credentials, { ...itemFrom('account', 'failed', self), fix });
  }
  if (self instanceof GcrError) return brokenAt(itemFrom('remote', 'failed', self));
  const who = self.name || self.username ? `${nameOf(self)}${self.email ? ` <${self.email}>` : ''}` : 'registered';
  return [
    remote,
    credentialsItem(account),
    item('account', 'passed', who),
    emailItem(project, account),
    agreementItem(account),
  ];
}

/** The remote, and the user's account on the Gerrit behind it. */
export async function examineServer(workspace: Workspace): Promise<Diagnosis[]> {
  if (!isProject(workspace)) {
    const fix = "Change to your clone of the project, or make one with 'git clone URL'.";
    return brokenAt(item('remote', 'failed', 'this folder is not inside a git work tree', fix));
  }
  const examine = async (): Promise<Diagnosis[]> => {
    if (workspace.remote?.problem) throw workspace.remote.problem;
    const mirror = findMirror(workspace);
    return mirror
      ? brokenAt(mirrorItem(mirror, workspace))
      : itemsOf(workspace, await resolveRemote(workspace), await askAccountStatus(workspace));
  };
  const items = await orError(examine());
  return items instanceof GcrError ? brokenAt(itemFrom('remote', 'failed', items)) : items;
}
