import { emailsPage } from '../../gerrit/address.ts';
import { RestError, SignInError } from '../../gerrit/errors.ts';
import { nameOf } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { describeUnsigned, HOW_TO_GET_ACCESS, howToSign } from '../../model/push-access.ts';
import { parseRemoteUrl, printableUrl } from '../../model/remote-url.ts';
import { shellQuote } from '../../model/words.ts';
import { isProject, type Project, requireRemote, type Surroundings } from '../project.ts';
import { type Item, type ItemId, item, itemFrom } from './item.ts';
import { findMirror, type Mirror } from './mirror.ts';
import { identityOf, orError, readStanding, type Standing } from './standing.ts';

const CHAIN: ItemId[] = ['remote', 'credentials', 'account', 'email', 'cla'];

/** Each link needs those before it, so one failure is reported once. */
function brokenAt(...items: Item[]): Item[] {
  const needed = items.at(-1)?.id;
  return [...items, ...CHAIN.slice(items.length).map((id) => item(id, 'skipped', `needs the ${needed} first`))];
}

export function describeMirror({ kind }: Mirror, project: Project): string {
  const { name, pushUrl } = requireRemote(project);
  const { host, path } = parseRemoteUrl(pushUrl);
  const what = { mirror: "Go's GitHub mirror", fork: "a fork of Go's GitHub mirror", unknown: 'not a Gerrit server' };
  return `${name} is ${host}/${path}, ${what[kind]}; changes cannot be mailed there`;
}

function mirrorItem(mirror: Mirror, project: Project): Item {
  const command = `git remote set-url ${shellQuote(requireRemote(project).name)} ${mirror.gerritUrl ?? 'URL'}`;
  const fix = mirror.gerritUrl
    ? `Run 'gcr setup', or '${command}'.`
    : `Run '${command}' with the project's Gerrit URL.`;
  return item('remote', 'failed', describeMirror(mirror, project), fix);
}

function emailItem(project: Project, { emails, webUrl }: Standing): Item {
  if (emails instanceof GcrError) return itemFrom('email', 'unknown', emails);
  const { email } = identityOf(project);
  if (emails.hasOwn) return item('email', 'passed', `${email} is on your account`);
  const [preferred] = emails.known;
  const register = `register ${email ?? 'an address'} ${webUrl ? `at ${emailsPage(webUrl)}` : "under Gerrit's settings"}`;
  const use = preferred
    ? `Run 'git config user.email ${shellQuote(preferred)}'`
    : 'Set user.email to an address of yours';
  const found = email ? `${email} is not on your account` : 'git has no address to commit with';
  return item('email', 'failed', found, email || !preferred ? `${use}, or ${register}` : `${use}.`);
}

function agreementItem({ access }: Standing): Item {
  if (access instanceof GcrError) return itemFrom('cla', 'unknown', access);
  if (access.state === 'passed')
    return item('cla', 'passed', 'you may push: the agreement is signed, or none is needed');
  if (access.state === 'unsigned') return item('cla', 'failed', describeUnsigned(access), howToSign(access));
  return item('cla', 'failed', `the server refuses pushes from you: ${access.reason}`, HOW_TO_GET_ACCESS);
}

function credentialsItem({ signedInWith, hasRest }: Standing): Item {
  const tip = "Replying and submitting also need an HTTP password: 'gcr setup' stores one.";
  return item('credentials', 'passed', `Gerrit accepts ${signedInWith}`, hasRest ? undefined : tip);
}

function itemsOf(project: Project, standing: Standing): Item[] {
  const { name, pushUrl } = requireRemote(project);
  const { self, access, webUrl } = standing;
  const remote = item(
    'remote',
    'passed',
    name === pushUrl ? printableUrl(name) : `${name} is ${printableUrl(pushUrl)}`,
  );
  if (self instanceof SignInError) {
    // With no credentials to try, only the opening of a push has gone to the server.
    const unreachable = !self.rejected && access instanceof GcrError && !(access instanceof SignInError);
    if (unreachable) return brokenAt(itemFrom('remote', 'failed', access));
    return brokenAt(remote, itemFrom('credentials', 'failed', self));
  }
  if (self instanceof RestError && self.status === 403) {
    const fix = `If you have never signed in to Gerrit, do so once at ${webUrl}login/`;
    const credentials = item('credentials', 'unknown', 'they were sent, and the server did not say');
    return brokenAt(remote, credentials, { ...itemFrom('account', 'failed', self), fix });
  }
  if (self instanceof GcrError) return brokenAt(itemFrom('remote', 'failed', self));
  const who = self.name || self.username ? `${nameOf(self)}${self.email ? ` <${self.email}>` : ''}` : 'registered';
  return [
    remote,
    credentialsItem(standing),
    item('account', 'passed', who),
    emailItem(project, standing),
    agreementItem(standing),
  ];
}

/** The remote, and the user's standing on the Gerrit behind it. */
export async function examineServer(surroundings: Surroundings): Promise<Item[]> {
  if (!isProject(surroundings)) {
    const fix = "Change to your clone of the project, or make one with 'git clone URL'.";
    return brokenAt(item('remote', 'failed', 'this folder is not inside a git work tree', fix));
  }
  const examine = async (): Promise<Item[]> => {
    const mirror = findMirror(surroundings);
    return mirror
      ? brokenAt(mirrorItem(mirror, surroundings))
      : itemsOf(surroundings, await readStanding(surroundings));
  };
  const items = await orError(examine());
  return items instanceof GcrError ? brokenAt(itemFrom('remote', 'failed', items)) : items;
}
