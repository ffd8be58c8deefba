import { type FactKind, groupOf, type Rule } from '../../checks/rule.ts';
import { type CheckResult, type Finding, GROUPS, type Group, type Report } from '../../model/finding.ts';
import { subjectOf } from '../../model/message.ts';
import { withoutEchoes } from './echoes.ts';
import type { CheckScope, Gap, Inspector, Subject } from './inspection.ts';

/** An inspector, and when it is worth loading. */
interface FactSource {
  subjects: Subject['kind'][];
  online?: boolean;
  load(): Promise<{ inspector: Inspector }>;
}

const access: FactSource = { subjects: ['commits'], online: true, load: () => import('./access.ts') };
const issues: FactSource = { subjects: ['commits', 'message'], online: true, load: () => import('./issues.ts') };
const build: FactSource = { subjects: ['commits'], load: () => import('./build.ts') };
const code: FactSource = { subjects: ['commits', 'files'], load: () => import('./code.ts') };
const contents: FactSource = { subjects: ['commits'], load: () => import('./contents.ts') };
const mailability: FactSource = { subjects: ['commits'], load: () => import('./mailability.ts') };
const messages: FactSource = { subjects: ['commits', 'message'], load: () => import('./messages.ts') };

// Those that wait come first, so that their requests and processes are under way while the others compute.
const SOURCES: Record<FactKind, FactSource> = {
  pushAccess: access,
  addresses: access,
  issue: issues,
  compileErrors: build,
  vetOutput: { ...build, subjects: ['commits', 'files'] },
  staticcheckOutput: build,
  newerApi: build,
  untidyFiles: build,
  staleGeneratedFiles: build,
  testFailures: build,
  contents,
  spacing: contents,
  untracked: contents,
  refusals: mailability,
  afterthought: mailability,
  commit: code,
  newFile: code,
  goFile: code,
  benchmarks: code,
  formatting: code,
  skippedCode: code,
  message: messages,
};

function reasonToSkip({ subject, offline }: CheckScope, { reads }: Rule): string | undefined {
  const { subjects, online } = SOURCES[reads];
  if (!subjects.includes(subject.kind)) return `it does not apply to --${subject.kind}`;
  return online && offline ? '--offline was given' : undefined;
}

export function loadInspectors(scope: CheckScope): Promise<Inspector[]> {
  const kinds = new Set<string>(
    scope.policy.filter(({ rule }) => !reasonToSkip(scope, rule)).map(({ rule }) => rule.reads),
  );
  const loaders = new Set(Object.entries(SOURCES).flatMap(([kind, { load }]) => (kinds.has(kind) ? load : [])));
  return Promise.all([...loaders].map(async (load) => (await load()).inspector));
}

function resultFor(scope: CheckScope, id: Group, findings: Finding[], gaps: Gap[]): CheckResult {
  const reasons = scope.policy
    .filter(({ rule }) => groupOf(rule.id) === id)
    .map(({ rule }) => reasonToSkip(scope, rule));
  if (reasons.every(Boolean))
    return { id, status: 'skipped', reason: reasons[0] ?? 'its rules are off', byChoice: true };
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

/** Where a subject has several faults that `--fix` mends, adds the subject that it would write. */
async function withMendedSubjects(scope: CheckScope, findings: Finding[]): Promise<Finding[]> {
  const onSubjects = findings.filter(({ rule, line, fixable }) => groupOf(rule) === 'message' && line === 1 && fixable);
  if (new Set(onSubjects.map(({ commit }) => commit)).size === onSubjects.length) return findings;
  const mends = await (await messages.load()).inspector.mend?.(scope);
  return findings.map((finding) => {
    const message = onSubjects.includes(finding) && mends?.get(finding.commit ?? '')?.message;
    return message ? { ...finding, mendedLine: subjectOf(message) } : finding;
  });
}

export async function runChecks(scope: CheckScope): Promise<Report> {
  const inspectors = await loadInspectors(scope);
  const inspections = await Promise.all(inspectors.map((inspector) => inspector.inspect(scope)));
  const findings = withoutEchoes(inspections.flatMap((inspection) => inspection.findings));
  const gaps = inspections.flatMap((inspection) => inspection.gaps);
  return {
    checks: GROUPS.map((group) => resultFor(scope, group, findings, gaps)),
    findings: inReadingOrder(scope.subject, await withMendedSubjects(scope, findings)),
    remarks: inspections.flatMap((inspection) => inspection.remarks ?? []),
  };
}
