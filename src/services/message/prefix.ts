import { HISTORY_DEPTH, type Precedent, precedentOf } from '../../checks/message/prefix/history.ts';
import { isWellFormed, namesAny, namesIn, withoutRoots } from '../../checks/message/prefix/names.ts';
import { choosePrefix, usesPrefixes } from '../../checks/message/prefix/suggest.ts';
import { parseSubject } from '../../checks/message/text/subject.ts';
import { readCommits } from '../../git/commits.ts';
import type { Project } from '../project/project.ts';

/** The recent commits up to and including `tip`, oldest first, in one git call. */
export async function readPrecedents({ git }: Project, tip: string | undefined): Promise<Precedent[]> {
  return tip ? (await readCommits(git, [tip], { most: HISTORY_DEPTH })).map(precedentOf) : [];
}

/** The bare prefix, such as "net/http", for a new commit on HEAD that touches `paths`. */
export async function suggestPrefix(project: Project, paths: string[]): Promise<string | undefined> {
  if (paths.length === 0) return undefined;
  const history = await readPrecedents(project, project.head.commit);
  const { profile, repoName } = project.conventions;
  return profile === 'go' || usesPrefixes(history) ? choosePrefix(paths, history, repoName) : undefined;
}

/** A subject from the title of an issue. The title's own prefix stays only if it names what the commit touches. */
export function subjectFromTitle(title: string, paths: string[], suggestion: string | undefined): string {
  const { text, prefix, summary } = parseSubject(title.replace(/\s+/g, ' ').replace(/^proposal: /i, ''));
  if (!prefix || !isWellFormed(prefix)) return suggestion ? `${suggestion}: ${text}` : text;
  const named = withoutRoots(prefix);
  const fits = namesIn(named).every((name) => namesAny(name, paths));
  return `${fits ? named : (suggestion ?? named)}: ${summary}`;
}
