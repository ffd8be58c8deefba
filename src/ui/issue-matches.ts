import type { IssueSummary } from '../github/thread.ts';
import { isSameRepo, spellIssue } from '../model/issue-ref.ts';
import { counted } from '../model/words.ts';
import type { IssueMatches } from '../workflows/issue/issue.ts';
import { style } from './style.ts';
import { wrap } from './wrap.ts';

function renderMatch(
  { ref, title, open, stateReason, labels }: IssueSummary,
  home: string | undefined,
  width: number,
): string {
  // GitHub records "completed" whenever no other reason is chosen, so it would mislead.
  const reason = stateReason && stateReason !== 'completed' ? ` as ${stateReason.replace('_', ' ')}` : '';
  const state = open ? style.green('open') : style.red(`closed${reason}`);
  const heading = `${style.bold(spellIssue(ref, home))} ${title.replace(/\s+/g, ' ')}`;
  return `${wrap(heading, width)}\n${wrap([state, ...labels].join(', '), width, '  ')}`;
}

/** `home` is the tracker that a bare number points to. */
export function renderMatches({ repo, total, issues }: IssueMatches, home: string | undefined, width: number): string {
  const open = `open an issue at https://github.com/${repo}/issues/new/choose before you write code`;
  if (issues.length === 0)
    return `No issue in ${repo} has all those words.\n\n${wrap(`${style.bold('Next:')} Try fewer words, or others. If there is still none, ${open}.`, width)}`;
  const found = `${counted(total, 'issue')} in ${repo}${total > issues.length ? `; the ${issues.length} best matches` : ''}:`;
  const read = `'gcr issue ${isSameRepo(repo, home) ? '' : `${repo}#`}NUMBER'`;
  return [
    found,
    issues.map((issue) => renderMatch(issue, home, width)).join('\n'),
    wrap(`${style.bold('Next:')} Run ${read} on the one that fits. If none does, ${open}.`, width),
  ].join('\n\n');
}

/** The documented JSON: fields may be added, never changed or dropped. */
export function matchesAsJson({ issues, ...search }: IssueMatches): object {
  const listed = issues.map(({ ref, open, ...issue }) => ({
    issue: spellIssue(ref),
    number: ref.number,
    state: open ? 'open' : 'closed',
    ...issue,
  }));
  return { version: 1, ...search, issues: listed };
}
