import { serverMessage } from '../model/server-message.ts';
import type { ProcessResult } from '../system/process.ts';

export type TransferFault =
  'sign-in' | 'forbidden' | 'not-found' | 'host-key' | 'certificate' | 'unreachable' | 'dropped' | 'not-git';

const FAULTS: [TransferFault, RegExp][] = [
  [
    'sign-in',
    /Authentication failed|could not read (?:Username|Password)|Permission denied \(|error: 401|Unauthorized|[Ii]nvalid authentication credentials/,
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

/** The URL in git's complaint about an HTTP server. */
export function urlIn({ stderr }: Pick<ProcessResult, 'stderr'>): string | undefined {
  return /^fatal: .*?'(https?:\/\/[^'\s]+)'/m.exec(stderr)?.[1];
}

export function faultOf({ stderr }: Pick<ProcessResult, 'stderr'>): TransferFault | undefined {
  return FAULTS.find(([, pattern]) => pattern.test(stderr))?.[0];
}

/** Whether a transfer that gcr signed in failed where git alone may do better: it can sign in, and follow a redirect. */
export function wasTurnedAway(result: ProcessResult): boolean {
  const isRedirect = /(?:error:|HTTP) 30\d/.test(result.stderr);
  const wasJudged = result.status === 0 || result.stdout.includes('!\t');
  return !wasJudged && (isRedirect || faultOf(result) === 'sign-in');
}

/** What git or the server said went wrong, less progress and boilerplate. */
export function complaintOf({ stderr }: Pick<ProcessResult, 'stderr'>): string {
  const noise =
    /^(?:hint:|POST git-|[A-Z][a-z]+ing (?:objects|deltas|changes)|Delta compression|Total \d|Please make sure|and the repository exists|error: failed to push|fatal: Could not read from remote)/;
  const lines = stderr.split(/[\r\n]/);
  const isServers = (line: string): boolean => line.startsWith('remote:');
  const served = lines
    .filter(isServers)
    .map((line) => line.replace(/^remote: ?/, '').trimEnd())
    .join('\n');
  return [...serverMessage(served).split('\n'), ...lines.filter((line) => !isServers(line))]
    .map((line) => line.trim())
    .filter((line) => line && !noise.test(line))
    .slice(-12)
    .join('\n');
}

/** Whether the pack leaned on an object that Gerrit would not look up, such as one in no commit that it listed. */
export function lackedBaseObject({ stdout, stderr }: ProcessResult): boolean {
  return /unpacker error|unpack failed|Missing (?:tree|blob|commit)/.test(`${stdout}${stderr}`);
}
