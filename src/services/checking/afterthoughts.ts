// Commits such as "oops, forgot a file", made on top of a mailed change where an amend was meant.
import { posix } from 'node:path';
import { needs } from '../../checks/policy.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { isFixup, isTrailer, subjectOf } from '../../model/message.ts';
import { findFolding } from '../mailing/fold.ts';
import type { Project } from '../project/project.ts';
import { readStack } from '../stack/stack.ts';
import type { CheckScope } from './inspection.ts';

const SURE_WORDS =
  /^(?:wh?)?oo+ps\b|^forg[eo]t(?:ten)? (?:to |an? |the |this |\S+$)|^(?:address\w*|appl\w+|fix\w*|respond\w*|resolv\w+|after|per|as per)\b.*\b(?:review|reviewers?|feedback|nits)\b|^address\w* (?:\w+ )?comments\b/i;
const LIKELY_WORDS =
  /\b(?:forgot\w*|missing files?|missed|again|wip|review|feedback|nits?|typos?|gofmt|lint|trybots?|oops|fixup)\b|^(?:\S+ )?\S+$/i;

function isAfterthought({ message, files }: Commit, target: Commit, wantsPrefix: boolean): boolean {
  const [, prefix, title = ''] = /^(\S+: )?(.*)/.exec(subjectOf(message)) ?? [];
  if (SURE_WORDS.test(title) || SURE_WORDS.test(prefix ?? '')) return true;
  // Whoever wrote a prefix or a body was describing a change of its own.
  if (
    prefix ||
    message
      .split('\n')
      .slice(1)
      .some((line) => line.trim() && !isTrailer(line))
  )
    return false;
  const folders = new Set(target.files.map(({ path }) => posix.dirname(path)));
  return LIKELY_WORDS.test(title) || (wantsPrefix && files.every(({ path }) => folders.has(posix.dirname(path))));
}

/** The mailed commit that each afterthought belongs in, by the afterthought's hash. */
export async function findAfterthoughts({ workspace, subject, policy }: CheckScope): Promise<Map<string, Commit>> {
  if (subject.kind !== 'commits' || !subject.pending || !needs(policy, 'afterthought')) return new Map();
  const project = workspace as Project;
  const stack = await readStack(project).catch(ignoreFailure);
  // A fixup commit says for itself where it belongs.
  const folding = stack?.commits.every(({ message }) => !isFixup(message)) && findFolding(project, stack);
  const folds = folding ? [...folding.folds] : [];
  const wantsPrefix = project.conventions.profile === 'go';
  // `mail --fold` takes them all, so it is no cure once a change of its own is among them.
  const allMeant = folds.every(([commit, target]) => isAfterthought(commit, target, wantsPrefix));
  return new Map(allMeant ? folds.map(([{ hash }, target]) => [hash, target]) : []);
}
