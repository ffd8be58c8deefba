// A note is advice. Once it has been read, `mail` does not repeat it for the same change.
import type { Finding } from '../../model/finding.ts';
import { Cache, digest } from '../../system/cache.ts';
import type { Project } from '../project/project.ts';
import type { Checked } from './check-subject.ts';

const MOST_REMEMBERED = 1000;

/** An author date outlasts amends and rebases, and is there before a Change-Id is. */
function keyOf({ commits }: Checked, { commit, rule, path, message }: Finding): string {
  return digest([commits.find(({ hash }) => hash === commit)?.author.date, rule, path, message].join('\0'));
}

function shownIn({ context, commonDir }: Project): string[] {
  return new Cache<string[]>(context, 'notes').get(commonDir)?.value ?? [];
}

function notesOf({ report }: Checked): Finding[] {
  return report.findings.filter(({ severity }) => severity === 'note');
}

export function rememberNotes(project: Project, checked: Checked): void {
  const keys = notesOf(checked).map((note) => keyOf(checked, note));
  if (keys.length === 0) return;
  const all = [...new Set([...shownIn(project), ...keys])];
  new Cache<string[]>(project.context, 'notes').set(project.commonDir, all.slice(-MOST_REMEMBERED));
}

export function withoutReadNotes(project: Project, checked: Checked): Checked {
  if (!checked.showNotes || project.context.verbosity > 0) return checked;
  const shown = new Set(shownIn(project));
  const read = notesOf(checked).filter((note) => shown.has(keyOf(checked, note)));
  const findings = checked.report.findings.filter((finding) => !read.includes(finding));
  return { ...checked, report: { ...checked.report, findings } };
}
