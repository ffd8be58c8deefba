// Finds the commits that were made on top of a mailed change, where an amend was meant.
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, isMerge, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf, isFixup, subjectOf } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { mailedTag, wasMailed } from '../server/mailed.ts';
import { listCommits, type Stack } from '../stack/stack.ts';

export interface Folding {
  /** Each commit to squash, and its target. */
  folds: Map<Commit, Commit>;
  /** The highest commit that is mailed already or takes a fold. */
  top: Commit;
  /** `top` is unmailed work above a mailed change, and a fixup for it is no wish to publish it. */
  opensChange?: boolean;
}

/**
 * As git's --autosquash reads it: by subject, by hash, or by the start of a subject. The whole subject of one of the
 * branch's `former` commits is not taken for the start of another change's.
 */
export function commitsNamedBy(fixup: Commit, below: Commit[], former: Commit[] = []): Commit[] {
  const named = subjectOf(fixup.message).replace(/^(?:(?:fixup|squash|amend)! )+/, '');
  const meant = changeIdsIn(former.filter(({ message }) => subjectOf(message) === named));
  const mayBeMeant = (message: string): boolean => meant.length === 0 || meant.includes(changeIdOf(message) ?? '');
  const tests = [
    ({ message }: Commit): boolean => subjectOf(message) === named,
    ({ hash }: Commit): boolean => named.length >= 4 && hash.startsWith(named),
    ({ message }: Commit): boolean => subjectOf(message).startsWith(named) && mayBeMeant(message),
  ];
  return tests.map((test) => below.filter(test)).find((found) => found.length > 0) ?? [];
}

export function ownChangeAdvice({ hash }: Commit): string {
  return `If its target is merged or gone, give it a message of its own with 'gcr reword ${shortHash(hash)}'.`;
}

function targetOf(fixup: Commit, below: Commit[], former: Commit[]): Commit {
  const [target, another] = commitsNamedBy(fixup, below, former);
  if (target && !another) return target;
  throw new GcrError(`${describeCommit(fixup)} names ${target ? 'several' : 'none'} of the commits below it`, {
    why: listCommits(below),
    next: ["Fold it by hand in 'gcr rebase-work'.", ...(target ? [] : [ownChangeAdvice(fixup)])],
  });
}

/** Where there are fixup commits, only they are folded. Otherwise those above the top mailed commit go into it. */
export function findFolding(
  project: Project,
  { commits }: Stack,
  onServer: Change[] = [],
  former: Commit[] = [],
): Folding | undefined {
  if (commits.some(isMerge)) return undefined;
  const tag = project.head.branch && project.refs.get(mailedTag(project.head.branch));
  const isKnown = (id = '-'): boolean => wasMailed(project, id) || onServer.some(({ changeId }) => changeId === id);
  // An `amend!` has the Change-Id of the commit that it is for.
  const mailed = commits.findLast(
    ({ hash, message }) => !isFixup(message) && (hash === tag || isKnown(changeIdOf(message))),
  );
  const fixups = commits.filter(({ message }) => isFixup(message));
  if (fixups.length === 0) {
    const extra = mailed ? commits.slice(commits.indexOf(mailed) + 1) : [];
    return mailed && extra.length > 0
      ? { folds: new Map(extra.map((commit) => [commit, mailed])), top: mailed }
      : undefined;
  }
  const changesBelow = (fixup: Commit): Commit[] =>
    commits.slice(0, commits.indexOf(fixup)).filter((commit) => !fixups.includes(commit));
  const folds = new Map(fixups.map((fixup) => [fixup, targetOf(fixup, changesBelow(fixup), former)]));
  const top = commits.findLast((commit) => commit === mailed || [...folds.values()].includes(commit));
  return top && { folds, top, opensChange: mailed !== undefined && top !== mailed };
}

export function describeFolding({ folds, top }: Folding): string {
  const extra = [...folds.keys()].reverse().map((commit) => `  new change  ${describeCommit(commit)}`);
  return [...extra, `  update      ${describeCommit(top)}`].join('\n');
}

/** The pending changes that wrote the lines which plain commits, about to be folded into the top one, edit. */
export async function authorsOfLines({ git }: Project, stack: Stack, { folds, top }: Folding): Promise<Commit[]> {
  const last = [...folds.keys()].at(-1);
  const commits = stack.commits.slice(0, stack.commits.indexOf(top) + 1);
  if (!last || isFixup(last.message) || commits.length < 2) return [];
  const { planAbsorb } = await import('../stack/absorb-plan.ts');
  const { edits } = await planAbsorb(git, { ...stack, head: top.hash, commits }, last.tree);
  return [...new Set(edits.map(({ target }) => target))];
}
