import { isGroupOn } from '../../checks/policy.ts';
import { groupOf } from '../../checks/rule.ts';
import { type CheckResult, type Finding, GROUPS, type Group, type Report } from '../../model/finding.ts';
import type { CheckScope, Gap, Inspector, Subject } from './inspection.ts';

/** An inspector, and when it is worth loading. */
interface InspectorEntry {
  groups: Group[];
  subjects: Subject['kind'][];
  online: boolean;
  load(): Promise<{ inspector: Inspector }>;
}

// Those that wait for the network come first, so that their requests are under way while the others compute.
const INSPECTORS: InspectorEntry[] = [
  { groups: ['cla', 'account'], subjects: ['commits'], online: true, load: () => import('./access.ts') },
  { groups: ['issue'], subjects: ['commits', 'message'], online: true, load: () => import('./issues.ts') },
  {
    groups: ['commit', 'bench', 'comment', 'go'],
    subjects: ['commits', 'files'],
    online: false,
    load: () => import('./code.ts'),
  },
  { groups: ['message'], subjects: ['commits', 'message'], online: false, load: () => import('./messages.ts') },
];

function reasonToSkip(scope: CheckScope, entry: InspectorEntry, group: Group): string | undefined {
  if (!isGroupOn(scope.policy, group)) return 'its rules are off';
  if (!entry.subjects.includes(scope.subject.kind)) return `it does not apply to --${scope.subject.kind}`;
  return entry.online && scope.offline ? '--offline was given' : undefined;
}

export function loadInspectors(scope: CheckScope): Promise<Inspector[]> {
  const active = INSPECTORS.filter((entry) => entry.groups.some((group) => !reasonToSkip(scope, entry, group)));
  return Promise.all(active.map(async (entry) => (await entry.load()).inspector));
}

function resultFor(scope: CheckScope, id: Group, findings: Finding[], gaps: Gap[]): CheckResult {
  const entry = INSPECTORS.find(({ groups }) => groups.includes(id));
  const skipped = entry && reasonToSkip(scope, entry, id);
  if (skipped) return { id, status: 'skipped', reason: skipped, byChoice: true };
  const own = findings.filter((finding) => groupOf(finding.rule) === id);
  const gap = gaps.find(({ group }) => group === id);
  if (own.some(({ severity }) => severity === 'error')) return { id, status: 'failed', reason: gap?.reason };
  if (own.some(({ severity }) => severity === 'warning')) return { id, status: 'warned', reason: gap?.reason };
  return { id, status: gap?.status ?? 'passed', reason: gap?.reason, byChoice: gap?.byChoice };
}

function inReadingOrder(subject: Subject, findings: Finding[]): Finding[] {
  const position = new Map(subject.kind === 'commits' ? subject.commits.map(({ hash }, at) => [hash, at]) : []);
  const rank = ({ commit }: Finding): number => position.get(commit ?? '') ?? -1;
  const mildness = ({ severity }: Finding): number => ['error', 'warning', 'note'].indexOf(severity);
  const isOfComment = ({ rule }: Finding): number => Number(groupOf(rule) === 'comment');
  const byPath = ({ path: a = '' }: Finding, { path: b = '' }: Finding): number => (a < b ? -1 : a > b ? 1 : 0);
  return findings.sort(
    (a, b) =>
      rank(a) - rank(b) ||
      byPath(a, b) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      mildness(a) - mildness(b) ||
      isOfComment(a) - isOfComment(b),
  );
}

export async function runChecks(scope: CheckScope): Promise<Report> {
  const inspectors = await loadInspectors(scope);
  const inspections = await Promise.all(inspectors.map((inspector) => inspector.inspect(scope)));
  const findings = inspections.flatMap((inspection) => inspection.findings);
  const gaps = inspections.flatMap((inspection) => inspection.gaps);
  return {
    checks: GROUPS.map((group) => resultFor(scope, group, findings, gaps)),
    findings: inReadingOrder(scope.subject, findings),
    remarks: inspections.flatMap((inspection) => inspection.remarks ?? []),
  };
}
