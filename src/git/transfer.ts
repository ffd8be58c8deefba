import type { ProcessOptions, ProcessResult } from '../system/process.ts';
import type { Repository } from './repository.ts';

export interface TransferOptions {
  /** Whether git and ssh may ask for a password. */
  hasTerminal: boolean;
  /** Give up after this long without a byte, unless the user has set their own limit. */
  stallSeconds: number;
  /** Gets git's latest line of progress. */
  onProgress(line: string): void;
}

/** How to run a git command that talks to a server and whose messages gcr reads. */
export function transferOptions({ config, git }: Repository, options: TransferOptions): ProcessOptions {
  const hasOwnLimit =
    git.runtime.env.GIT_HTTP_LOW_SPEED_TIME ?? config.entries.find(([key]) => key.endsWith('.lowspeedtime'));
  const stall = { GIT_HTTP_LOW_SPEED_LIMIT: '1', GIT_HTTP_LOW_SPEED_TIME: String(options.stallSeconds) };
  return {
    // LANGUAGE turns translation off and leaves the rest of the locale to the user's hooks.
    env: {
      LANGUAGE: 'en',
      ...(hasOwnLimit ? {} : stall),
      ...(options.hasTerminal ? {} : { GIT_TERMINAL_PROMPT: '0' }),
    },
    unattended: !options.hasTerminal,
    onStderr(text) {
      const line = text.split(/[\r\n]/).findLast((candidate) => /^(?:remote: )?[A-Z][a-z]+ing /.test(candidate));
      if (line) options.onProgress(line.replace(/^remote: /, '').trim());
    },
  };
}

export type TransferFault =
  'sign-in' | 'forbidden' | 'not-found' | 'host-key' | 'certificate' | 'unreachable' | 'dropped' | 'not-git';

const FAULTS: [TransferFault, RegExp][] = [
  [
    'sign-in',
    /Authentication failed|could not read (?:Username|Password)|Permission denied \(|error: 401|Unauthorized/,
  ],
  ['forbidden', /error: 403|HTTP 403/],
  ['host-key', /Host key verification failed/],
  ['certificate', /certificate|SSL/],
  [
    'unreachable',
    /Could not resolve|(?:Failed|Couldn't) to connect|Couldn't connect|Connection refused|No route to host|unreachable/,
  ],
  [
    'dropped',
    /error: (?:429|5\d\d)|HTTP (?:429|5\d\d)|reset by peer|Empty reply|transfer closed|too slow|timed out|hung up|early EOF|RPC failed|Connection closed/,
  ],
  ['not-found', /not found|does not appear to be a git repository| unavailable/],
  ['not-git', /not valid: |is this a git repository|redirect/],
];

export function faultOf({ stderr }: Pick<ProcessResult, 'stderr'>): TransferFault | undefined {
  return FAULTS.find(([, pattern]) => pattern.test(stderr))?.[0];
}

/** What git or the server said went wrong, less progress and boilerplate. */
export function complaintOf({ stderr }: Pick<ProcessResult, 'stderr'>): string {
  const noise =
    /^(?:hint:|[A-Z][a-z]+ing (?:objects|deltas|changes)|Delta compression|Total \d|Please make sure|and the repository exists|error: failed to push|fatal: Could not read from remote)/;
  return stderr
    .split(/[\r\n]/)
    .map((line) => line.replace(/^remote: ?/, '').trim())
    .filter((line) => line && !noise.test(line))
    .slice(-12)
    .join('\n');
}
