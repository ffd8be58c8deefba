import { relative, resolve } from 'node:path';
import { type Commit, describeCommit } from '../model/commit.ts';
import type { Finding, Report, Severity } from '../model/finding.ts';
import { truncate } from '../model/width.ts';
import { counted } from '../model/words.ts';
import { style } from './style.ts';
import { wrap } from './wrap.ts';

const COLORS: Record<Severity, (text: string) => string> = {
  error: style.red,
  warning: style.yellow,
  note: style.cyan,
};
const EXCERPT_LIMIT = 200;

export interface ReportView {
  commits: Commit[];
  showNotes: boolean;
  width: number;
  /** Set when paths are relative to the top of a repository, and the user stands in `cwd`. */
  paths?: { root: string; cwd: string };
}

function locationOf({ path, line, column }: Finding, { paths }: ReportView): string {
  const position = line === undefined ? '' : `:${line}:${column ?? 1}`;
  if (path) return (paths ? relative(paths.cwd, resolve(paths.root, path)) : path) + position;
  return line === undefined ? '' : `message${position}`;
}

function renderFinding(finding: Finding, view: ReportView): string {
  const location = locationOf(finding, view);
  const label = `${COLORS[finding.severity](finding.severity)} ${style.dim(`[${finding.rule}]`)}`;
  const lines = [location ? `${style.bold(location)}: ${label}` : label];
  const excerpt = finding.excerpt?.trim();
  if (excerpt) {
    const room = Math.min(view.width - 4, EXCERPT_LIMIT);
    lines.push(`  ${style.dim('|')} ${truncate(excerpt, room)}`);
  }
  lines.push(wrap(finding.message, view.width, '  '));
  lines.push(`  ${style.green('fix:')} ${wrap(finding.hint, view.width, '       ').trimStart()}`);
  return lines.join('\n');
}

export function visibleFindings(report: Report, showNotes: boolean): Finding[] {
  return report.findings.filter((finding) => showNotes || finding.severity !== 'note');
}

/** The findings, under a heading for each commit. Empty when there are none to show. */
export function renderFindings(report: Report, view: ReportView): string {
  const commits = new Map(view.commits.map((commit) => [commit.hash, commit]));
  let previous: string | undefined;
  const blocks = visibleFindings(report, view.showNotes).map((finding) => {
    const commit = finding.commit === previous ? undefined : commits.get(finding.commit ?? '');
    previous = finding.commit;
    const heading = commit ? `${style.bold(`commit ${describeCommit(commit)}`)}\n\n` : '';
    return `${heading}${renderFinding(finding, view)}\n`;
  });
  return blocks.join('\n');
}

/** A line for each reason that kept a check from running. */
export function renderGaps({ checks }: Report): string[] {
  const gaps = checks.filter((check) => check.reason && !check.byChoice);
  return [...new Set(gaps.map((check) => check.reason))].map((reason) => {
    const groups = gaps.filter((check) => check.reason === reason).map((check) => check.id);
    return `not checked (${groups.join(', ')}): ${reason}`;
  });
}

export function renderSummary(report: Report, showNotes: boolean): string {
  const findings = visibleFindings(report, showNotes);
  if (findings.length === 0) {
    const passed = report.checks.filter((check) => check.status === 'passed').map((check) => check.id);
    return passed.length > 0 ? `${style.green('Passed:')} ${passed.join(', ')}.` : 'No check ran.';
  }
  const counts = (['error', 'warning', 'note'] as const).flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [COLORS[severity](counted(count, severity))] : [];
  });
  const fixable = findings.filter((finding) => finding.fixable).length;
  const share = fixable < findings.length ? `${fixable} of them` : fixable === 1 ? 'it' : 'them all';
  return `${counts.join(', ')}.${fixable > 0 ? ` 'gcr check --fix' mends ${share}.` : ''}`;
}
