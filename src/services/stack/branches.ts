import pLimit from 'p-limit';
import { readCommits } from '../../git/commits.ts';
import { BRANCHES } from '../../git/refs.ts';
import { type Commit, isMerge } from '../../model/commit.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Project } from '../project/project.ts';
import { serverTips, type Work } from './stack.ts';
import { findUpstream, type Upstream } from './upstream.ts';

/** For all branches together. */
const MOST_COMMITS = 100 * LIMITS.stackDepth;

/** Its `commits` are empty when it is `tooDeep`. */
export interface LocalBranch extends Work {
  tip: string;
  /** More commits are pending than gcr's limit. */
  tooDeep: boolean;
}

/** Branches with one upstream still differ in what named it. */
type Tip = Pick<LocalBranch, 'name' | 'tip' | 'upstream'>;

type Graph = Map<string, { commit: Commit; order: number }>;

function reachable(graph: Graph, tip: string): Commit[] {
  const found = new Set([tip].flatMap((hash) => graph.get(hash) ?? []));
  for (const { commit } of found) {
    if (found.size > LIMITS.stackDepth) break;
    for (const node of commit.parents.flatMap((parent) => graph.get(parent) ?? [])) found.add(node);
  }
  return [...found].sort((a, b) => a.order - b.order).map(({ commit }) => commit);
}

async function readGroup(project: Project, upstream: Upstream, tips: Tip[], files: boolean): Promise<LocalBranch[]> {
  const wanted = [...new Set(tips.map(({ tip }) => tip))].filter((tip) => tip !== upstream.commit);
  const graphWithout = async (excluded: string[]): Promise<Graph> => {
    const revisions = wanted.length > 0 ? [...wanted, ...excluded.map((hash) => `^${hash}`)] : [];
    const commits = await readCommits(project.git, revisions, { most: MOST_COMMITS, files });
    return new Map(commits.map((commit, order) => [commit.hash, { commit, order }]));
  };
  const graph = await graphWithout([upstream.commit]);
  const hasMerges = [...graph.values()].some(({ commit }) => isMerge(commit));
  const ownGraph = hasMerges ? await graphWithout(serverTips(project, upstream)) : graph;
  return tips.map((branch) => {
    const { tip } = branch;
    const all = reachable(graph, tip);
    const commits = all.some(isMerge) ? reachable(ownGraph, tip) : all;
    const tooDeep = commits.length > LIMITS.stackDepth;
    const branchpoint = commits[0]?.parents[0] ?? tip;
    return { ...branch, branchpoint, commits: tooDeep ? [] : commits, tooDeep };
  });
}

/** The pending commits of many branches, in one git call for each upstream. A detached HEAD counts as a branch. */
export async function readBranches(
  project: Project,
  { currentOnly = false, files = false } = {},
): Promise<LocalBranch[]> {
  const { head, refs } = project;
  const named = [...refs]
    .filter(([ref]) => ref.startsWith(BRANCHES))
    .map(([ref, tip]): [string | undefined, string] => [ref.slice(BRANCHES.length), tip]);
  if (!head.branch && head.commit) named.push([undefined, head.commit]);
  const groups = new Map<string, { upstream: Upstream; tips: Tip[] }>();
  for (const [name, tip] of named.filter(([name]) => !currentOnly || name === head.branch)) {
    const upstream = findUpstream(project, name);
    if (!upstream) continue;
    if (!groups.has(upstream.ref)) groups.set(upstream.ref, { upstream, tips: [] });
    groups.get(upstream.ref)?.tips.push({ name, tip, upstream });
  }
  const read = await pLimit(4).map(groups.values(), ({ upstream, tips }) => readGroup(project, upstream, tips, files));
  return read.flat();
}
