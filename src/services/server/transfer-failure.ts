import { passwordPage } from '../../gerrit/address.ts';
import { gitFailure } from '../../git/git.ts';
import { complaintOf, faultOf, type TransferFault, urlIn } from '../../git/transfer-faults.ts';
import { GcrError } from '../../model/errors.ts';
import { isGoogleSource, parseRemoteUrl } from '../../model/remote-url.ts';
import type { ProcessResult } from '../../system/process.ts';

const NO_PASSWORD: [what: string, next: string] = [
  'you are not signed in, and git could not ask for a password',
  "Run 'gcr setup' to store one.",
];

const ADVICE: Record<TransferFault, [what: string, next: string]> = {
  'sign-in': [
    'the server did not accept your credentials',
    "Run 'gcr setup' to store new ones, or 'gcr doctor' to see which are used.",
  ],
  forbidden: ['the server refused access (HTTP 403)', "Run 'gcr doctor', which reads the server's reason."],
  'not-found': [
    'the server has no such repository, or hides it from you',
    "Check the URL with 'git remote -v', then run 'gcr doctor'.",
  ],
  'host-key': ["the server's SSH host key is not trusted", 'Connect once with ssh to check the key and accept it.'],
  certificate: ["the server's certificate is not trusted", "Name its authority with 'git config http.sslCAInfo FILE'."],
  unreachable: ['the server cannot be reached', 'Check your connection, then run the command again.'],
  dropped: ['the server is busy or the connection was lost', 'Wait a moment, then run the command again.'],
  'not-git': [
    'the reply did not come from a git server',
    "A proxy or a login page may be in the way. Run 'gcr doctor'.",
  ],
};

function googleCure(fault: TransferFault, result: ProcessResult): string | undefined {
  const url = urlIn(result);
  if (!url || !isGoogleSource(parseRemoteUrl(url))) return undefined;
  if (fault === 'sign-in') return `Get a new cookie at ${passwordPage(url)} and run the command again.`;
  if (!/error: 429|HTTP 429/.test(result.stderr)) return undefined;
  return `Wait a minute, then run the command again. Signing in at ${passwordPage(url)} gives you a quota of your own.`;
}

export class MissingRef extends GcrError {
  constructor(ref: string) {
    super(`the server has no ${ref}`, {
      next: ref.startsWith('refs/changes/')
        ? "If the change is private, run 'gcr doctor' to see whether you are signed in."
        : "If the branch was renamed, run 'git fetch --prune', then 'git branch --set-upstream-to REMOTE/BRANCH'.",
    });
  }
}

/** Explains a fetch or a push that failed before the server judged anything. */
export function transferFailure(verb: 'fetch' | 'push', result: ProcessResult): GcrError {
  const missing = /couldn't find remote ref (\S+)/.exec(result.stderr)?.[1];
  if (missing) return new MissingRef(missing);
  const fault = faultOf(result);
  const why = complaintOf(result);
  if (fault) {
    const [what, next] = /could not read (?:Username|Password)/.test(result.stderr) ? NO_PASSWORD : ADVICE[fault];
    return new GcrError(what, { why, next: googleCure(fault, result) ?? next });
  }
  if (result.stderr.includes(".lock'")) return gitFailure([verb], result);
  return new GcrError(`git ${verb} failed`, { why, next: "Mend that, or run 'gcr doctor' to check the set-up." });
}
