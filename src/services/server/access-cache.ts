import { join } from 'node:path';
import { LIMITS } from '../../model/limits.ts';
import { printableUrl } from '../../model/remote-url.ts';
import { Cache, digest } from '../../system/cache.ts';
import { readBytes } from '../../system/files.ts';
import type { Project } from '../project/project.ts';

const MAX_AGE_MS = 24 * 3600 * 1000;
const SIGN_IN_SETTINGS = /^(?:credential\.|http\.|core\.sshcommand$|gcr\.gerrit$|user\.email$)/;
const SIGN_IN_FILES = ['.netrc', '_netrc', '.git-credentials', '.config/git/credentials', '.ssh/config'];

/** In any order, since git's store moves an entry to the top whenever it is used. */
function linesOf(path: string): string[] {
  try {
    return readBytes(path, LIMITS.settingsBytes)?.toString().split('\n').sort() ?? [];
  } catch {
    return [];
  }
}

/** Changes when the user may be signing in as someone else. Its 32 bits give no secret away, and it asks no helper. */
function signInDigest({ context: { env, home }, config, remote }: Project): string {
  const settings = config.entries.filter(([key]) => SIGN_IN_SETTINGS.test(key));
  const cookieFiles = settings
    .filter(([key]) => key.endsWith('.cookiefile'))
    .map(([, path]) => path.replace(/^~/, () => home));
  const files = [...SIGN_IN_FILES.map((name) => join(home, name)), ...cookieFiles];
  return digest(JSON.stringify([remote?.pushUrl, env.GIT_SSH_COMMAND, env.GIT_SSH, settings, files.map(linesOf)]));
}

/** What Gerrit has let this user do on this project lately. A failure is never kept. */
export class AccessCache {
  private readonly cache: Cache<boolean>;
  private readonly prefix: string;

  constructor(project: Project) {
    this.cache = new Cache(project.context, 'access');
    this.prefix = `${printableUrl(project.remote?.pushUrl ?? '')} ${signInDigest(project)} `;
  }

  passed(fact: string): boolean {
    return this.cache.get(this.prefix + fact, MAX_AGE_MS)?.value === true;
  }

  record(fact: string, passed: boolean): void {
    if (passed || this.passed(fact)) this.cache.set(this.prefix + fact, passed);
  }
}
