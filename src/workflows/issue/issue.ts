import { changesLinkedIn } from '../../checks/issue/linked-changes.ts';
import type { Evidence } from '../../checks/issue/signals.ts';
import { remarksIn } from '../../checks/issue/speakers.ts';
import type { IssueVerdict, Judgement } from '../../checks/issue/verdict.ts';
import { IssueReader } from '../../github/issue-reader.ts';
import type { IssueRecord, IssueSummary } from '../../github/thread.ts';
import { usageError } from '../../model/errors.ts';
import { type IssueRef, issueUrl, parseIssueRef, spellIssue } from '../../model/issue-ref.ts';
import type { Remark } from '../../model/remark.ts';
import { roughDuration } from '../../model/words.ts';
import { readIssue } from '../../services/project/issue-tracker.ts';
import type { Workspace } from '../../services/project/project.ts';
import { surveyWork, type WorkInFlight } from './work-in-flight.ts';

const DEADLINE_MS = 8000;
const MATCHES_SHOWN = 10;

export interface IssueAnswer {
  verdict: IssueVerdict | 'unknown';
  /** What the number turned out to be; absent when GitHub could not be asked. */
  kind?: IssueRecord['kind'];
  /** Why the verdict is unknown. */
  reason?: string;
  /** The issue is closed with no clear reason, so the verdict says only that. */
  guessed?: boolean;
  hint?: Judgement['hint'];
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
  /** Oldest first. */
  remarks: Remark[];
  /** What limits the answer: its age, a transfer, a server that could not be asked. */
  caveats: string[];
  /** GitHub could not be asked, and the answer comes from an old copy. */
  stale: boolean;
  /** How long ago GitHub was asked; 0 for just now. */
  ageMs: number;
}

export interface IssueMatches {
  /** The tracker, as owner/name. */
  repo: string;
  query: string;
  total: number;
  /** The best matches first. */
  issues: IssueSummary[];
}

const NOT_AN_ISSUE: Partial<Record<IssueRecord['kind'], string>> = {
  missing: 'there is no such issue, or it is private',
  deleted: 'the issue was deleted',
  'pull-request': 'that is a pull request, not an issue',
};

function emptyAnswer({ conventions }: Workspace, ref: IssueRef): IssueAnswer {
  const reference = spellIssue(ref, conventions.ownTracker ? conventions.issueRepo : undefined);
  return {
    verdict: 'unknown',
    issue: spellIssue(ref),
    reference,
    url: issueUrl(ref),
    stale: false,
    ageMs: 0,
    labels: [],
    assignees: [],
    evidence: [],
    inFlight: [],
    remarks: [],
    caveats: [],
  };
}

/** Answers "may I start on this?". It throws only for a mistake in `typed` or in the settings. */
export async function lookUpIssue(
  workspace: Workspace,
  typed: string,
  { refresh = false, deadlineMs = DEADLINE_MS } = {},
): Promise<IssueAnswer> {
  const { context, config, conventions } = workspace;
  const asked = parseIssueRef(typed, conventions.issueRepo);
  const reader = new IssueReader(context, config, deadlineMs);
  const { record, judged, ageMs, failure } = await readIssue(workspace, reader, asked, refresh ? 'fresh' : 'recent');
  const answer = emptyAnswer(workspace, judged?.thread.ref ?? asked);
  const { caveats } = answer;
  if (reader.rejectedToken)
    caveats.push(`GitHub turned down the token from ${reader.rejectedToken}; gcr went on without it.`);
  if (!record) return { ...answer, reason: failure };
  if (failure) caveats.push(`This answer is ${roughDuration(ageMs)} old: ${failure}`);
  const known = { ...answer, kind: record.kind, ageMs, stale: failure !== undefined };
  if (record.kind === 'pull-request') known.url = record.url;
  if (!judged) return { ...known, reason: NOT_AN_ISSUE[record.kind] };

  const { thread, posts, judgement } = judged;
  const { ref, title, url, locked, labels, assignees, commentsLeftOut } = thread;
  if (answer.issue.toLowerCase() !== spellIssue(asked).toLowerCase())
    caveats.push(`It was moved from ${spellIssue(asked)}.`);
  if (commentsLeftOut > 0) caveats.push(`${commentsLeftOut} comments in the middle of the thread were not read.`);
  if (!thread.events) caveats.push('The timeline was not read, so gcr cannot tell who labelled or closed the issue.');
  const { inFlight, failure: gerritFailure } = await surveyWork(workspace, ref.repo, changesLinkedIn(posts));
  if (gerritFailure) caveats.push(`Gerrit could not be asked about the changes: ${gerritFailure}`);
  return {
    ...known,
    ...judgement,
    title,
    url,
    locked,
    labels,
    assignees,
    inFlight,
    state: thread.open ? 'open' : 'closed',
    remarks: remarksIn(posts),
  };
}

/** Searches the project's tracker, or the one that a word of the form repo:owner/name chooses. */
export async function findIssues({ context, config, conventions }: Workspace, typed: string): Promise<IssueMatches> {
  const words = typed.trim().split(/\s+/);
  const chosen = words.findLast((word) => word.startsWith('repo:'));
  const repo = chosen?.slice('repo:'.length) || conventions.issueRepo;
  const query = words.filter((word) => !word.startsWith('repo:')).join(' ');
  if (!query) throw usageError('there is nothing to search for', "Give an issue's number, or words that describe it.");
  if (!repo) {
    throw usageError('gcr does not know which GitHub repository to search', [
      'Name it with one more word: repo:owner/name.',
      "Or add 'issuerepo: owner/name' to codereview.cfg.",
    ]);
  }
  return { repo, query, ...(await new IssueReader(context, config, DEADLINE_MS).search(repo, query, MATCHES_SHOWN)) };
}
