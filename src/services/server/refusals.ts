// Why a relation stops a command, and the ways on.
import { readCommit } from '../../git/commits.ts';
import { pathsBetween } from '../../git/diffs.ts';
import { transplant } from '../../git/trees.ts';
import { type Change, nameOf } from '../../model/change.ts';
import { describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { type Relation, unseenPatchSets, wouldOverwrite } from '../../model/relation.ts';
import { listed, shellQuote } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import type { Work } from '../stack/stack.ts';
import { allRecords } from './records.ts';
import { readPatchSet } from './relations.ts';
import { lacksTheirAuthor, parentOf } from './versions.ts';

const REPLACED =
  "A rebase, or a move of the branch, put another version of the commit in the place of this branch's own.";

export function uploadersOf(relation: Relation): string {
  return [...new Set(unseenPatchSets(relation).map(({ uploader }) => nameOf(uploader)))].join(' and ');
}

export function newIdCommand({ commits }: Work, hash: string): string {
  return `gcr change${commits.length > 1 ? ` --into ${shortHash(hash)}` : ''} --new-id -q`;
}

/** What the newest patch set has changed since `base`, in words and paths. */
export async function whatChanged(
  project: Project,
  { commit, base }: Pick<Relation, 'commit' | 'base'>,
  change: Change,
): Promise<string[]> {
  const { git } = project;
  const [had, theirs] = await Promise.all([
    base ? readCommit(git, base.commit) : commit,
    readPatchSet(project, change.current),
  ]);
  const { tree } = await transplant(git, had, parentOf(theirs));
  const paths = await pathsBetween(git, tree, theirs.tree);
  const author = lacksTheirAuthor({ base: had, ours: commit, theirs }) ? ['the author'] : [];
  return [...author, ...(had.message === theirs.message ? [] : ['the commit message']), ...paths];
}

async function newerOnServer(project: Project, relation: Relation, change: Change, more: string[]): Promise<GcrError> {
  const unseen = unseenPatchSets(relation);
  const cloneHadIt = allRecords(project).some(({ base }) => unseen.some(({ commit }) => commit === base));
  const sections = {
    'It changes:': await whatChanged(project, relation, change),
    'It is now built on:': relation.lacksParents?.map(({ number, subject }) => `${number} ${subject}`) ?? [],
  };
  const why = Object.entries(sections)
    .filter(([, items]) => items.length > 0)
    .map(([title, items]) => `${title}\n${listed(items.map((item) => `  ${item}`))}`);
  const uploaded = `${uploadersOf(relation)} uploaded patch set ${unseen.map(({ number }) => number).join(', ')}`;
  const lacking = relation.wasReplaced ? 'commit lacks' : `${cloneHadIt ? 'branch' : 'clone'} never had`;
  if (relation.wasReplaced) why.unshift(REPLACED);
  return new GcrError(`${uploaded} of change ${change.number}, which this ${lacking}`, {
    why: why.join('\n') || undefined,
    next: ["Run 'gcr sync' to merge it with your work.", ...more],
  });
}

export function noCommonBase(work: Work, relation: Relation, change: Change, more: string[] = []): GcrError {
  const { commit, isOtherWork, wasReplaced } = relation;
  const unplaced = wasReplaced ? REPLACED : 'This branch never had any of its patch sets.';
  const cause = isOtherWork ? 'They have no file in common.' : unplaced;
  return new GcrError(`${shortHash(commit.hash)} has the Change-Id of change ${change.number}, but may be other work`, {
    why: `Here:   ${describeCommit(commit)}\nServer: ${change.number} ${change.subject}\n${cause}`,
    next: [
      `If it is other work, run '${newIdCommand(work, commit.hash)}' to make it a new change.`,
      "If it is the same change, run 'gcr sync --combine' to merge the two.",
      ...more,
    ],
  });
}

/** The overwrite guard. `overwrite` is the command that would go on regardless, if there is one. */
export async function refuseToOverwrite(
  project: Project,
  work: Work,
  relations: Relation[],
  overwrite?: string,
): Promise<void> {
  const [relation, ...later] = relations.filter(wouldOverwrite);
  if (!relation?.change) return;
  const more = overwrite ? [`Run '${overwrite}' to discard what the server has.`] : [];
  const { message, why, next } =
    relation.kind === 'no-common-base'
      ? noCommonBase(work, relation, relation.change, more)
      : await newerOnServer(project, relation, relation.change, more);
  // One word overwrites them all, so each is named.
  const also = later.map((each) => `  ${each.change?.number} by ${uploadersOf(each)}: ${each.change?.subject}`);
  const others = also.length > 0 ? `These have such patch sets too:\n${listed(also)}` : undefined;
  throw new GcrError(message, { why: [why, others].filter(Boolean).join('\n') || undefined, next });
}

/** `command` takes --branch, and does its work for the branch that it names. */
export function refuseOtherBranch(relations: Relation[], command: string): void {
  const { change, target, commit } = relations.find(({ kind }) => kind === 'other-branch') ?? {};
  if (!change || !target || !commit) return;
  throw new GcrError(`change ${change.number} is for branch ${change.branch}, but this work is set up for ${target}`, {
    why: `${describeCommit(commit)}\n${change.url}\nIt was moved on the server, or it came from that branch.`,
    next: [
      `Run 'gcr sync --branch ${shellQuote(change.branch)}' to follow the change.`,
      `If this is a change of its own for ${target}, run '${command} --branch ${shellQuote(target)}'.`,
    ],
  });
}
