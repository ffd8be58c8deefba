import type { Evidence, Verdict } from '../../checks/issue/case.ts';
import { changesLinkedIn } from '../../checks/issue/linked-changes.ts';
import { maintainerRemarks } from '../../checks/issue/remarks.ts';
import { turnsOf } from '../../checks/issue/speakers.ts';
import { IssueReader } from '../../github/issue-reader.ts';
import type { IssueRecord } from '../../github/thread.ts';
import { type IssueRef, issueUrl, parseIssueRef, spellIssue } from '../../model/issue-ref.ts';
import { roughDuration } from '../../model/words.ts';
import { customsFor, judgementOf } from '../../services/project/issue-tracker.ts';
import type { Workspace } from '../../services/project/project.ts';
import { surveyWork, type WorkInFlight } from './work-in-flight.ts';

const DEADLINE_MS = 8000;

export interface IssueAnswer {
  verdict: Verdict | 'unknown';
  /** What the number turned out to be; absent when GitHub could not be asked. */
  kind?: IssueRecord['kind'];
  /** Why the verdict is unknown. */
  reason?: string;
  /** The issue is closed with no clear reason, so the verdict is a guess at how it ended. */
  guessed?: boolean;
  /** owner/name#123, after any transfer. */
  issue: string;
  /** The spelling for a Fixes line in this repository. */
  reference: string;
  url: string;
  title?: string;
  state?: 'open' | 'closed';
  locked?: boolean;
  labels: string[];
  assignees: string[];
  evidence: Evidence[];
  inFlight: WorkInFlight[];
  /** Everything that maintainers wrote, oldest first. */
  remarks: Evidence[];
  /** What limits the answer: its age, a transfer, a server that could not be asked. */
  caveats: string[];
  /** GitHub could not be asked, and the answer comes from an old copy. */
  stale: boolean;
}

const NOT_AN_ISSUE = {
  missing: 'there is no such issue, or it is private',
  deleted: 'the issue was deleted',
  'pull-request': 'that is a pull request, not an issue',
};

function emptyAnswer({ conventions }: Workspace, ref: IssueRef): IssueAnswer {
  const reference = spellIssue(ref, conventions.ownTracker ? conventions.issueRepo : undefined);
  return {
    ...{ verdict: 'unknown', issue: spellIssue(ref), reference, url: issueUrl(ref), stale: false },
    ...{ labels: [], assignees: [], evidence: [], inFlight: [], remarks: [], caveats: [] },
  };
}

/** Answers "may I start on this?". It throws only for a mistake in `typed` or in the settings. */
export async function lookUpIssue(workspace: Workspace, typed: string, { refresh = false } = {}): Promise<IssueAnswer> {
  const { context, config, conventions } = workspace;
  const asked = parseIssueRef(typed, conventions.issueRepo);
  const reader = new IssueReader(context, config, DEADLINE_MS);
  const { record, ageMs, failure } = await reader.read(asked, { refresh });
  const answer = emptyAnswer(workspace, record?.kind === 'issue' ? record.thread.ref : asked);
  const { caveats } = answer;
  if (reader.rejectedToken)
    caveats.push(`GitHub turned down the token from ${reader.rejectedToken}; gcr went on without it.`);
  if (!record) return { ...answer, reason: failure };
  if (failure) caveats.push(`This answer is ${roughDuration(ageMs)} old: ${failure}`);
  const known = { ...answer, kind: record.kind, stale: failure !== undefined };
  if (record.kind === 'pull-request') known.url = record.url;
  if (record.kind !== 'issue') return { ...known, reason: NOT_AN_ISSUE[record.kind] };

  const { thread } = record;
  const { ref, title, url, locked, labels, assignees, commentsLeftOut } = thread;
  if (answer.issue.toLowerCase() !== spellIssue(asked).toLowerCase())
    caveats.push(`It was moved from ${spellIssue(asked)}.`);
  if (commentsLeftOut > 0) caveats.push(`${commentsLeftOut} comments in the middle of the thread were not read.`);
  const turns = turnsOf(thread, customsFor(workspace, ref.repo).maintainers ?? []);
  const { inFlight, failure: gerritFailure } = await surveyWork(workspace, ref.repo, changesLinkedIn(turns));
  if (gerritFailure) caveats.push(`Gerrit could not be asked about the changes: ${gerritFailure}`);
  return {
    ...known,
    ...(await judgementOf(workspace, record)),
    ...{ title, url, locked, labels, assignees, inFlight },
    state: thread.open ? 'open' : 'closed',
    remarks: maintainerRemarks(turns),
  };
}
