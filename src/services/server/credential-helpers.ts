// Asks git's credential helpers as git does, except that one which may open a browser waits until it is needed.
import type { Helpers } from '../../gerrit/session.ts';
import {
  type Attributes,
  aboutUrl,
  attribute,
  type FillOptions,
  fillCredential,
  settleCredential,
} from '../../git/credentials.ts';
import { Git } from '../../git/git.ts';
import { ignoreFailure } from '../../model/errors.ts';
import type { Credential } from '../../net/credentials.ts';
import { basicAuthorization } from '../../net/exchange.ts';
import { credentialHelpersFor } from '../../net/http-settings.ts';
import type { Project } from '../project/project.ts';

/** The helpers that come with git only hand out what they keep. Any other may start a sign-in. */
const STORE =
  /^(?:[^!].*git-credential-)?(?:store|cache|osxkeychain|wincred|libsecret|gnome-keyring|netrc|manager(?:-core)?)(?:\.exe)?"?(?:\s|$)/;
const SIGN_IN_MS = 300_000;
/** A stale token, a fresh one, and a second stage. */
const MOST_ROUNDS = 3;

function credentialIn(answer: Attributes): Credential | undefined {
  const [scheme, token, username, password] = ['authtype', 'credential', 'username', 'password'].map((key) =>
    attribute(answer, key),
  );
  if (scheme && token)
    return { source: "the token from git's credential helper", headers: { authorization: `${scheme} ${token}` } };
  if (username === undefined || !password) return undefined;
  const headers = { authorization: basicAuthorization(username, password) };
  return { source: `the password for ${username} from git's credential helper`, headers };
}

export class CredentialHelpers implements Helpers {
  /** Its own, since the project's may be one that gets stopped. */
  private readonly git: Git;
  private readonly all: string[];
  /** The stores that git would ask before any other helper. */
  private readonly stores: string[];
  private readonly offered = new Set<string | undefined>();
  private last: Attributes | undefined;
  private rounds = 0;

  constructor(
    private readonly project: Project,
    private readonly url: string,
  ) {
    this.git = new Git(project.context, project.root).quietly();
    this.all = credentialHelpersFor(project.config, new URL(url));
    const firstOther = this.all.findIndex((helper) => !STORE.test(helper));
    this.stores = firstOther < 0 ? this.all : this.all.slice(0, firstOther);
  }

  get canSignIn(): boolean {
    return this.all.length > this.stores.length;
  }

  private async fill(more: Attributes, options: FillOptions): Promise<Credential | undefined> {
    const answer = await fillCredential(this.git, [...aboutUrl(this.url), ...more], options);
    const credential = answer && credentialIn(answer);
    if (!answer || !credential || this.offered.has(credential.headers.authorization)) return undefined;
    this.offered.add(credential.headers.authorization);
    this.last = answer;
    const isKeptAlready = this.all.length === 1 && this.stores.length === 1;
    return isKeptAlready ? credential : { ...credential, approve: () => this.settle('approve', answer) };
  }

  private async settle(verdict: 'approve' | 'reject', answer: Attributes): Promise<void> {
    await settleCredential(this.git, verdict, answer).catch(ignoreFailure);
  }

  async kept(timeoutMs: number): Promise<Credential | undefined> {
    if (this.stores.length === 0) return undefined;
    return this.fill([], { timeoutMs, helpers: this.canSignIn ? this.stores : undefined }).catch(ignoreFailure);
  }

  async next(challenges: string[], timeoutMs: number): Promise<Credential | undefined> {
    const { dialog, dryRun } = this.project.context;
    const refused = this.last;
    this.last = undefined;
    const isStage = refused !== undefined && /^(?:1|true)$/.test(attribute(refused, 'continue') ?? '');
    if (refused && !isStage) await this.settle('reject', refused);
    const hasOthers = this.canSignIn || (refused !== undefined && this.all.length > 1);
    if (!hasOthers || ++this.rounds > MOST_ROUNDS) return undefined;
    const state = isStage ? refused.filter(([key]) => key === 'state[]') : [];
    const mayTalk = dialog.hasTerminal && this.canSignIn;
    return this.fill([...state, ...challenges.map((challenge): Attributes[number] => ['wwwauth[]', challenge])], {
      timeoutMs: mayTalk ? SIGN_IN_MS : timeoutMs,
      onMessage: mayTalk ? (text) => dialog.say(text) : undefined,
      // Under -n nothing was erased, so the stores would give the same again.
      helpers: dryRun && refused ? this.all.slice(this.stores.length) : undefined,
    });
  }
}
