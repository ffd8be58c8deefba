import type { IssueFacts } from '../../checks/issue/facts.ts';
import { runRules } from '../../checks/policy.ts';
import { IssueReader } from '../../github/issue-reader.ts';
import { type IssueMention, type IssueRef, issuesNamedIn, spellIssue } from '../../model/issue-ref.ts';
import { changeIdOf, isFixup } from '../../model/message.ts';
import { roughDuration } from '../../model/words.ts';
import { unreadRemarks } from '../project/issue-remarks.ts';
import { type JudgedIssue, readIssue } from '../project/issue-tracker.ts';
import { type CheckScope, type Gap, type Inspection, type Inspector, NETWORK_DEADLINE_MS } from './inspection.ts';

/** More would use up an hour's anonymous requests in one run. */
const MOST_ISSUES = 25;

interface Naming {
  mention: IssueMention;
  commit: string | undefined;
  changeId: string | undefined;
}

function keyOf(ref: IssueRef): string {
  return spellIssue(ref).toLowerCase();
}

function namingsIn({ subject }: CheckScope): Naming[] {
  if (subject.kind === 'files') return [];
  const sources = subject.kind === 'commits' ? subject.commits : [{ message: subject.text, hash: undefined }];
  return sources.flatMap(({ message, hash }) =>
    isFixup(message)
      ? []
      : issuesNamedIn(message).map((mention) => ({ mention, commit: hash, changeId: changeIdOf(message) })),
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

function factsOf(
  asked: IssueRef,
  { record, judged, ageMs, failure }: JudgedIssue,
): Omit<IssueFacts, 'mention' | 'pending'> | undefined {
  const stale = failure !== undefined;
  const known = { name: spellIssue(asked), stale, age: stale || ageMs >= 60_000 ? roughDuration(ageMs) : undefined };
  if (!judged) return record && record.kind !== 'issue' ? { ...known, state: { kind: record.kind } } : undefined;
  const { thread, judgement } = judged;
  const movedTo = keyOf(thread.ref) === keyOf(asked) ? undefined : spellIssue(thread.ref);
  return { ...known, state: { kind: 'issue', open: thread.open, judgement, movedTo } };
}

function gapsOf(failures: string[], issueCount: number): Gap[] {
  const unchecked = failures.length + Math.max(issueCount - MOST_ISSUES, 0);
  const [first = `only the last ${MOST_ISSUES} of ${issueCount} issues were looked up`] = failures;
  const reason = failures.length > 0 && unchecked > 1 ? `${first} (and ${unchecked - 1} more)` : first;
  return unchecked > 0 ? [{ group: 'issue', status: 'unknown', reason }] : [];
}

function failureOf(ref: IssueRef, { record, ageMs, failure }: JudgedIssue): string[] {
  if (!failure) return [];
  return [`${spellIssue(ref)}${record ? ` was judged as of ${roughDuration(ageMs)} ago` : ''}: ${failure}`];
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
  const read: { ref: IssueRef; namings: Naming[]; issue: JudgedIssue }[] = [];
  for (const { ref, namings } of issues.slice(-MOST_ISSUES))
    read.push({ ref, namings, issue: await readIssue(workspace, reader, ref) });
  const findings = read.flatMap(({ ref, namings, issue }) => {
    const facts = factsOf(ref, issue);
    return facts
      ? namings.flatMap(({ mention, commit }) => runRules(policy, 'issue', { ...facts, mention, pending }, commit))
      : [];
  });
  const remarks = (pending ? read : []).flatMap(
    ({ namings, issue }) =>
      unreadRemarks(
        workspace,
        issue,
        namings.map(({ changeId }) => changeId),
      ) ?? [],
  );
  const failures = read.flatMap(({ ref, issue }) => failureOf(ref, issue));
  return { findings, remarks, gaps: gapsOf(failures, issues.length) };
}

export const inspector: Inspector = { inspect };
