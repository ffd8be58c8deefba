// The messages with which LUCI, Go's older coordinator, Zuul and Jenkins report on a change's tests.

export interface FailedJob {
  name: string;
  url?: string;
  summary?: string;
}

export interface TestReport {
  state: 'running' | 'passed' | 'failed';
  jobs: FailedJob[];
  /** Why the run failed, where no job is named. */
  reason?: string;
  /** Where to follow a run. */
  url?: string;
}

const OPENINGS: [TestReport['state'], RegExp][] = [
  ['running', /^(?:Dry run: )?C[VQ] is trying the patch/],
  ['running', /^(?:(?:Try|Slow)Bots beginning|Build is still in progress)/],
  ['running', /^(?:Build (?:Started|queued)|Starting (?!the )\S+ jobs)\.?(?: *$| +https?:| \(\d| *\n)/i],
  ['passed', /^(?:Dry run: )?This CL (?:has )?passed the /],
  ['passed', /^(?:(?:Try|Slow)Bots are happy|Build (?:succeeded|successful))/i],
  ['failed', /^(?:Dry run: )?(?:This CL (?:has )?failed the |Failed Tryjobs:|Tryjob \[)/],
  ['failed', /^(?:\d+ of \d+ (?:Try|Slow)Bots failed|Build (?:failed|unstable|aborted)|Merge Failed)/i],
];

const FAILURES = 'FAILURE|UNSTABLE|ABORTED|TIMED_OUT|RETRY_LIMIT|ERROR|[A-Z]+_FAILURE';

/** One line that names a failed job. */
const JOB_LINES = [
  // LUCI
  /^(?:.*Reason: )?Tryjob \[(?<name>[^\]]+)\]\((?<url>\S+?)\)/,
  /^\[(?<name>Tryjob)\]\((?<url>\S+?)\) has failed/,
  /^\* \[(?<name>[^\]]+)\]\((?<url>\S+?)\)(?:\. Summary.*)?$/,
  /^\* (?<url>https?:\S+)$/,
  // The coordinator
  /^Failed on (?<name>.+?): (?<url>https?:\S+)/,
  // Zuul, with and without a link
  new RegExp(`^- (?<name>\\S+) (?:(?<url>\\S+) )?: (?<summary>(?:${FAILURES})\\b.*)`),
  // Jenkins
  new RegExp(`^(?<url>https?:\\S+) : (?<summary>(?:${FAILURES})\\b.*)`),
];

const LONGEST_JOB_LINE = 2000;

function jobIn(line: string): FailedJob | undefined {
  if (line.length > LONGEST_JOB_LINE || /\((?:non-voting|skipped)\)/.test(line)) return undefined;
  const groups = JOB_LINES.map((pattern) => pattern.exec(line.trim())?.groups).find(Boolean);
  if (!groups) return undefined;
  const { url, summary } = groups;
  const jenkinsName = [...(url ?? '').matchAll(/\/job\/([^/]+)/g)].map(([, name]) => name).join('/');
  return { name: groups.name ?? (jenkinsName || 'a job'), url, summary };
}

/** LUCI puts a job's summary below it, between lines of dashes. The last summary runs to the end. */
function failedJobs(text: string): FailedJob[] {
  const jobs: FailedJob[] = [];
  const parts = text.split(/^---$/m);
  const isList = /^Failed Tryjobs:$/m.test(parts[0] ?? '');
  for (const [at, part] of parts.entries()) {
    const last = jobs.at(-1);
    const named = at === 0 || (isList && at % 2 === 0) ? part.split('\n').flatMap((line) => jobIn(line) ?? []) : [];
    if (named.length > 0 || !last) jobs.push(...named);
    else last.summary = [last.summary, part.trim()].filter(Boolean).join('\n');
  }
  return jobs;
}

/** Undefined for any other text, a quoted report included. */
export function parseTestReport(text: string): TestReport | undefined {
  const state = OPENINGS.find(([, opening]) => opening.test(text))?.[0];
  if (state !== 'failed') return state && { state, jobs: [], url: /https?:\/\/[^\s)]+/.exec(text)?.[0] };
  const jobs = text.split(/^(?=Tryjob \[.*\) has failed)/m).flatMap(failedJobs);
  const reason = text.replace(/^This CL has failed the run\.?(?: Reason:)?/, '').trim();
  return { state, jobs, reason: jobs.length === 0 ? reason || undefined : undefined };
}
