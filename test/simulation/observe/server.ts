// Reads Gerrit's state from the project's repository, where each change's history is the ref NN/NUMBER/meta.
import type { Tokens } from '../tokens.ts';
import { readCommits } from './clone.ts';
import type { Commit, Objects } from './objects.ts';
import { readRefs } from './refs.ts';

export interface Change {
  number: number;
  id: string;
  branch: string;
  /** Every branch that it has been on. */
  branches: string[];
  status: 'new' | 'merged' | 'abandoned';
  patchSets: Commit[];
  newest: Commit;
  /** The tokens of its published comments. */
  comments: Tokens;
}

export interface ServerState {
  branches: Map<string, Commit>;
  changes: Change[];
}

async function readChange(objects: Objects, number: number, meta: string): Promise<Change> {
  let log = '';
  for (let hash = meta; hash; ) {
    const { message, parents } = await objects.fields(hash);
    log = `${message.slice(message.lastIndexOf('\nPatch-set: '))}\n${log}`;
    hash = parents[0];
  }
  const values = (key: string) => [...log.matchAll(new RegExp(`^${key}: (.*)$`, 'gm'))].map(([, value]) => value);
  const branches = values('Branch').map((ref) => ref.replace('refs/heads/', ''));
  const patchSets = await Promise.all([...new Set(values('Commit'))].map(objects.commit));
  return {
    number,
    id: values('Change-id')[0],
    branch: branches.at(-1)!,
    branches,
    status: values('Status').at(-1) as Change['status'],
    patchSets,
    newest: patchSets.at(-1)!,
    comments: await objects.treeTokens((await objects.fields(meta)).tree),
  };
}

export async function readServer(gitDir: string, objects: Objects): Promise<ServerState> {
  const metas = [...readRefs(gitDir, 'refs/changes/')].filter(([name]) => name.endsWith('/meta'));
  const changes = await Promise.all(metas.map(([name, meta]) => readChange(objects, Number(name.split('/')[1]), meta)));
  return {
    branches: await readCommits(objects, readRefs(gitDir, 'refs/heads/')),
    changes: changes.sort((a, b) => a.number - b.number),
  };
}
