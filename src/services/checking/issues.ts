import type { IssueStanding } from '../../checks/issue/facts.ts';
import { runRules } from '../../checks/policy.ts';
import { IssueReader } from '../../github/issue-reader.ts';
import type { IssueRecord } from '../../github/thread.ts';
import type { Finding } from '../../model/finding.ts';
import { type IssueMention, type IssueRef, issuesNamedIn, spellIssue } from '../../model/issue-ref.ts';
import { isFixup } from '../../model/message.ts';
import { roughDuration } from '../../model/words.ts';
import { judgementOf } from '../project/issue-tracker.ts';
import type { Workspace } from '../project/project.ts';
import { type CheckScope, type Gap, type Inspection, type Inspector, NETWORK_DEADLINE_MS } from './inspection.ts';

/** More would use up an hour's anonymous requests in one run. */
const MOST_ISSUES = 25;

interface Naming {
  mention: IssueMention;
  commit: string | undefined;
}

function keyOf(ref: IssueRef): string {
  return spellIssue(ref).toLowerCase();
}

function namingsIn({ subject }: CheckScope): Naming[] {
  if (subject.kind === 'files') return [];
  const sources = subject.kind === 'commits' ? subject.commits : [{ message: subject.text, hash: undefined }];
  return sources.flatMap(({ message, hash }) =>
    isFixup(message) ? [] : issuesNamedIn(message).map((mention) => ({ mention, commit: hash })),
  );
}

/** A commit that names an issue twice has one finding, on the line that closes it. */
function groupByIssue(namings: Naming[], tracker: string | undefined): { ref: IssueRef; namings: Naming[] }[] {
  const issues = new Map<string, { ref: IssueRef; byCommit: Map<string | undefined, Naming> }>();
  for (const naming of namings) {
    const { repo = tracker, number, closes } = naming.mention;
    if (!repo) continue;
    const ref = { repo, number };
    const issue = issues.get(keyOf(ref)) ?? { ref, byCommit: new Map() };
    issues.set(keyOf(ref), issue);
    const earlier = issue.byCommit.get(naming.commit);
    if (!earlier || (closes && !earlier.mention.closes)) issue.byCommit.set(naming.commit, naming);
  }
  return [...issues.values()].map(({ ref, byCommit }) => ({ ref, namings: [...byCommit.values()] }));
}

async function standingOf(workspace: Workspace, asked: IssueRef, record: IssueRecord): Promise<IssueStanding> {
  if (record.kind !== 'issue') return { kind: record.kind };
  const { thread } = record;
  const judgement = await judgementOf(workspace, record);
  const movedTo = keyOf(thread.ref) === keyOf(asked) ? undefined : spellIssue(thread.ref);
  return { kind: 'issue', open: thread.open, judgement, movedTo };
}

function skipped(reason: string): Inspection {
  return { findings: [], gaps: [{ group: 'issue', status: 'skipped', reason, byChoice: true }] };
}

async function inspect(scope: CheckScope): Promise<Inspection> {
  const { workspace, subject, policy } = scope;
  const namings = namingsIn(scope);
  if (namings.length === 0) return skipped('the message names no issue');
  const issues = groupByIssue(namings, workspace.conventions.issueRepo);
  // A project whose issues are not on GitHub should not hear of this on every run.
  if (issues.length === 0) return skipped("no GitHub tracker is set: add 'issuerepo' to codereview.cfg");

  const reader = new IssueReader(workspace.context, workspace.config, NETWORK_DEADLINE_MS);
  const pending = subject.kind !== 'commits' || subject.pending;
  const findings: Finding[] = [];
  const reasons: string[] = [];
  for (const { ref, namings } of issues.slice(-MOST_ISSUES)) {
    const { record, ageMs, failure } = await reader.read(ref);
    const name = spellIssue(ref);
    const staleBy = record && failure ? roughDuration(ageMs) : undefined;
    if (failure) reasons.push(`${name}${staleBy ? ` was judged as of ${staleBy} ago` : ''}: ${failure}`);
    if (!record) continue;
    const standing = await standingOf(workspace, ref, record);
    for (const { mention, commit } of namings) {
      findings.push(...runRules(policy, 'issue', { mention, name, standing, pending, staleBy }, commit));
    }
  }
  const unchecked = reasons.length + Math.max(issues.length - MOST_ISSUES, 0);
  const [first = `only the last ${MOST_ISSUES} of ${issues.length} issues were looked up`] = reasons;
  const reason = reasons.length > 0 && unchecked > 1 ? `${first} (and ${unchecked - 1} more)` : first;
  const gaps: Gap[] = unchecked > 0 ? [{ group: 'issue', status: 'unknown', reason }] : [];
  return { findings, gaps };
}

export const inspector: Inspector = { inspect };
