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
const SCREEN_LINES = 24;
/** For the prompts and the closing advice. */
const SPARE_LINES = 5;

/** 'close' has no blank lines, and a note in one paragraph. 'bare' gives no hint for a note or for what --fix mends. */
type Density = 'roomy' | 'close' | 'bare';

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

/** What was found on one line, and where else the same was found. */
interface Block {
  findings: [Finding, ...Finding[]];
  repeats: Finding[];
}

function toBlocks(findings: Finding[]): Block[] {
  const byPlace = new Map<string, Block>();
  for (const [at, finding] of findings.entries()) {
    const { commit, path, line } = finding;
    const key = line === undefined ? String(at) : `${commit}:${path}:${line}`;
    if (!byPlace.get(key)?.findings.push(finding)) byPlace.set(key, { findings: [finding], repeats: [] });
  }
  const byWords = new Map<string, Block>();
  for (const [place, block] of byPlace) {
    const [{ commit, path, rule, message, hint }] = block.findings;
    const key = path && block.findings.length === 1 ? [commit, rule, message, hint].join('\0') : place;
    if (!byWords.get(key)?.repeats.push(block.findings[0])) byWords.set(key, block);
  }
  return [...byWords.values()];
}

type Advice = Pick<Finding, 'message' | 'hint'> & Partial<Pick<Finding, 'severity' | 'fixable'>>;

/** Several faults in a subject that `--fix` mends come down to the subject that it would write. */
function adviceFor(findings: Finding[]): Advice[] {
  const mended = findings.filter(({ mendedLine }) => mendedLine);
  const [first] = mended;
  if (!first || mended.length < 2) return findings;
  const subject = {
    message: "The subject is not in the project's form.",
    hint: `Write '${first.mendedLine}'.`,
  };
  return [subject, ...findings.filter((one) => !mended.includes(one))];
}

function renderBlock({ findings, repeats }: Block, view: ReportView, density: Density): string {
  const { width } = view;
  const [first] = findings;
  const location = locationOf(first, view);
  const rules = [...new Set(findings.map(({ rule }) => rule))].join(', ');
  const label = `${COLORS[first.severity](first.severity)} ${style.dim(`[${rules}]`)}`;
  const heading = location ? `${style.bold(location)}: ${label}` : label;
  const lines = [findings.length > 1 ? wrap(heading, width - 2).replaceAll('\n', '\n  ') : heading];
  const excerpt = first.excerpt?.trim();
  const isTerse = (severity?: Severity): boolean => density !== 'roomy' && severity === 'note';
  if (excerpt && !isTerse(first.severity))
    lines.push(`  ${style.dim('|')} ${truncate(excerpt, Math.min(width - 4, EXCERPT_LIMIT))}`);
  for (const { message, hint, severity, fixable } of adviceFor(findings)) {
    if (density === 'bare' && (fixable || severity === 'note')) lines.push(wrap(message, width, '  '));
    else if (isTerse(severity)) lines.push(wrap(`${message} ${hint}`, width, '  '));
    else lines.push(wrap(message, width, '  '), `  ${style.green('fix:')} ${wrap(hint, width, '       ').trimStart()}`);
  }
  if (repeats.length > 0)
    lines.push(wrap(`also: ${repeats.map((one) => locationOf(one, view)).join(' ')}`, width, '  '));
  return lines.join('\n');
}

export function visibleFindings(report: Report, showNotes: boolean): Finding[] {
  return report.findings.filter((finding) => showNotes || finding.severity !== 'note');
}

/** The findings, under a heading for each commit if there are several. Empty when there are none to show. */
export function renderFindings(report: Report, view: ReportView): string {
  const commits = new Map(view.commits.length > 1 ? view.commits.map((commit) => [commit.hash, commit]) : []);
  const blocks = toBlocks(visibleFindings(report, view.showNotes));
  const render = (density: Density): string => {
    const parts = blocks.flatMap((block, at) => {
      const [{ commit: hash }] = block.findings;
      const commit = hash === blocks[at - 1]?.findings[0].commit ? undefined : commits.get(hash ?? '');
      return [...(commit ? [style.bold(`commit ${describeCommit(commit)}`)] : []), renderBlock(block, view, density)];
    });
    return `${parts.join(density === 'roomy' ? '\n\n' : '\n')}\n`;
  };
  if (blocks.length === 0) return '';
  const [roomy, close, bare] = [render('roomy'), render('close'), render('bare')];
  const heightOf = (text: string): number => text.trimEnd().split('\n').length;
  const fitting = [roomy, close].find((text) => heightOf(text) + SPARE_LINES <= SCREEN_LINES);
  // A report that has to be scrolled anyway keeps its hints.
  return fitting ?? (heightOf(bare) <= SCREEN_LINES ? bare : close);
}

export function renderLeftOut(paths: string[], someStaged: boolean): string {
  const files = paths.length > 2 ? counted(paths.length, 'file') : paths.join(' and ');
  const refusal = someStaged ? ", and 'gcr mail' refuses staged ones" : '';
  return `uncommitted edits to ${files} were not checked${refusal}. 'gcr change -a' adds them; 'gcr check --worktree' checks them.`;
}

/** A line for each reason that kept a check from running. */
export function renderGaps({ checks }: Report): string[] {
  const gaps = checks.filter((check) => check.reason && !check.byChoice);
  return [...new Set(gaps.map((check) => check.reason))].map((reason) => {
    const groups = gaps.filter((check) => check.reason === reason).map((check) => check.id);
    return `not checked (${groups.join(', ')}): ${reason}`;
  });
}

export function renderSummary(report: Report, showNotes: boolean, fixCommand = 'gcr check --fix'): string {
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
  return `${counts.join(', ')}.${fixable > 0 ? ` '${fixCommand}' mends ${share}.` : ''}`;
}
