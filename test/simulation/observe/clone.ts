import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Tokens, tokensIn, union } from '../tokens.ts';
import type { Commit, Objects } from './objects.ts';
import { readRefs, textOf } from './refs.ts';

/** Stands for a detached HEAD among the branches. */
export const DETACHED = 'HEAD';

export interface Branch {
  name: string;
  tip: Commit;
  /** The commits that no fetched branch of the server has, oldest first. */
  pending: Commit[];
  tracks: string | undefined;
}

export interface CloneState {
  branches: Map<string, Branch>;
  head: Branch;
  fetched: Map<string, Commit>;
  files: Tokens;
  index: Tokens;
  /** Whether a tracked file has other tokens than HEAD's, staged or not. */
  dirty: boolean;
  conflicts: string[];
  stashes: Commit[];
  operation: string | undefined;
}

const OPERATIONS = { 'rebase-merge': 'rebase', MERGE_HEAD: 'merge', CHERRY_PICK_HEAD: 'cherry-pick' };

/** Version 2 of git's index: 62 bytes of fields, then the path, padded to a multiple of eight. */
function readIndex(gitDir: string) {
  const index = readFileSync(join(gitDir, 'index'));
  let at = 12;
  return Array.from({ length: index.readUInt32BE(8) }, () => {
    const flags = index.readUInt16BE(at + 60);
    const length = flags & 0xfff;
    const blob = index.toString('hex', at + 40, at + 60);
    const path = index.toString('utf8', at + 62, at + 62 + length);
    at += (62 + length + 8) & ~7;
    return { path, blob, conflicted: (flags & 0x3000) !== 0 };
  });
}

export async function readCommits(objects: Objects, refs: Map<string, string>) {
  const commits = await Promise.all([...refs.values()].map(objects.commit));
  return new Map([...refs.keys()].map((name, at) => [name, commits[at]]));
}

async function readBranches(gitDir: string, objects: Objects) {
  const head = textOf(join(gitDir, 'HEAD')).trim();
  const current = /^ref: refs\/heads\/(.*)/.exec(head)?.[1] ?? DETACHED;
  const tips = readRefs(gitDir, 'refs/heads/');
  if (current === DETACHED) tips.set(DETACHED, head);
  const fetched = await readCommits(objects, readRefs(gitDir, 'refs/remotes/origin/'));
  const upstream = union([...fetched.values()].map(({ history }) => history));
  const sections = textOf(join(gitDir, 'config')).split('[');
  const branches = new Map<string, Branch>();
  for (const [name, tip] of await readCommits(objects, tips)) {
    const section = sections.filter((text) => text.startsWith(`branch "${name}"`)).join();
    const pending = [...tip.history].filter((commit) => !upstream.has(commit));
    branches.set(name, { name, tip, pending, tracks: /merge = refs\/heads\/(.*)/.exec(section)?.[1] });
  }
  return { branches, head: branches.get(current)!, fetched };
}

export async function readClone(root: string, objects: Objects): Promise<CloneState> {
  const gitDir = join(root, '.git');
  const { branches, head, fetched } = await readBranches(gitDir, objects);
  const entries = readIndex(gitDir);
  const tokensOf = (names: string[]) => union(names.map((name) => tokensIn(textOf(join(root, name)))));
  const index = union(await Promise.all(entries.map(({ blob }) => objects.blobTokens(blob))));
  const differs = (tokens: Tokens) => [...tokens].sort().join() !== [...head.tip.tree].sort().join();
  const stashes = [...textOf(join(gitDir, 'logs/refs/stash')).matchAll(/^\w{40} (\w{40})/gm)];
  return {
    branches,
    head,
    fetched,
    files: tokensOf(readdirSync(root).filter((name) => name.endsWith('.txt'))),
    index,
    dirty: differs(index) || differs(tokensOf(entries.map(({ path }) => path))),
    conflicts: [...new Set(entries.filter(({ conflicted }) => conflicted).map(({ path }) => path))],
    stashes: await Promise.all(stashes.map(([, hash]) => objects.commit(hash))),
    operation: Object.entries(OPERATIONS).find(([file]) => existsSync(join(gitDir, file)))?.[1],
  };
}
