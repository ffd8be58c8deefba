// For each line of work and each change in it: the change's number, its branch, and the patch set that the work is
// based on. A line of work is a local branch, or one stay on a detached HEAD.

import { setLocalConfig } from '../../git/config.ts';
import { reflogOf } from '../../git/reflog.ts';
import { branchRef, type RefUpdate, updateRefs } from '../../git/refs.ts';
import type { Repository } from '../../git/repository.ts';
import { beginsLine, lastingEntries, type ReflogEntry, traceHead } from '../../model/reflog.ts';

export interface ChangeRecord {
  changeId: string;
  /** 0 where the server did not say. */
  number: number;
  target: string;
  /** The commit of the patch set. */
  base: string;
}

export interface StoredRecord extends ChangeRecord {
  line: string;
  ref: string;
}

/** A server branch, and what named it. */
export interface NamedBranch {
  branch: string;
  source: string;
}

const RECORD = /^refs\/gcr\/base-1\/([\w-]+)\/(I[0-9a-f]{40})-(\d+)-(.+)$/;
const CLONE_WIDE_RECORD = /^refs\/gcr\/mailed\/(.+)\/(I[0-9a-f]{40})$/;
const DETACHED = 'detached-';
const DETACHED_LIFE_MS = 90 * 24 * 3600_000;

function refOf(line: string, { changeId, number, target }: ChangeRecord): string {
  return `refs/gcr/base-1/${line}/${changeId}-${number}-${target.replaceAll('/', '%2F')}`;
}

const parsed = new WeakMap<Repository['refs'], StoredRecord[]>();

export function allRecords({ refs }: Repository): StoredRecord[] {
  const records =
    parsed.get(refs) ??
    [...refs].flatMap(([ref, base]) => {
      const [, line, changeId = '', number, target = ''] = RECORD.exec(ref) ?? [];
      return line ? [{ ref, line, changeId, number: Number(number), target: target.replaceAll('%2F', '/'), base }] : [];
    });
  parsed.set(refs, records);
  return records;
}

/** What gcr 0.1 kept: the patch set that any branch of the clone last mailed or took in. */
export function cloneWideRecords({ refs }: Repository): Omit<StoredRecord, 'line' | 'number'>[] {
  return [...refs].flatMap(([ref, base]) => {
    const [, target, changeId = ''] = CLONE_WIDE_RECORD.exec(ref) ?? [];
    return target ? [{ ref, changeId, target, base }] : [];
  });
}

/** A branch's line is named in its git config, which git renames and deletes along with it. A copy gets no share. */
export function lineOfBranch({ config }: Repository, branch: string): string | undefined {
  const line = config.get(`branch.${branch}.gcrline`);
  if (!line || !/^\w+$/.test(line)) return undefined;
  return config.subsections('branch', 'gcrline').find(([, value]) => value === line)?.[0] === branch ? line : undefined;
}

export function lineBegunAt({ time, hash }: ReflogEntry): string {
  return `${DETACHED}${time}-${hash.slice(0, 8)}`;
}

/** The entries that led to a branch or, without one, to the detached HEAD, and on into where it was started from. */
export async function traceLine(repository: Repository, branch: string | undefined): Promise<ReflogEntry[]> {
  const [ofHead, ofBranch] = await Promise.all([
    reflogOf(repository, 'HEAD'),
    branch ? reflogOf(repository, branchRef(branch)) : undefined,
  ]);
  if (!ofBranch) return traceHead(ofHead, 0);
  const first = ofBranch.at(-1);
  const origin = first && beginsLine(first) ? ofHead.findLastIndex(({ hash }) => hash === first.hash) : -1;
  return [...lastingEntries(ofBranch), ...traceHead(ofHead, origin)];
}

export async function lineOf(repository: Repository, branch: string | undefined): Promise<string | undefined> {
  if (branch) return lineOfBranch(repository, branch);
  const start = (await traceLine(repository, undefined)).find(beginsLine);
  return start && lineBegunAt(start);
}

export async function recordsOf(repository: Repository, branch: string | undefined): Promise<StoredRecord[]> {
  const records = allRecords(repository);
  const line = records.length > 0 && (await lineOf(repository, branch));
  return records.filter((record) => record.line === line);
}

async function openLine(repository: Repository): Promise<string | undefined> {
  const { branch } = repository.head;
  const line = await lineOf(repository, branch);
  if (line || !branch) return line;
  const fresh = Buffer.from(crypto.getRandomValues(new Uint8Array(6))).toString('hex');
  await setLocalConfig(repository.git.quietly(), `branch.${branch}.gcrline`, fresh);
  return fresh;
}

export function hasExpired({ line }: { line: string }): boolean {
  return line.startsWith(DETACHED) && Number(line.split('-')[1]) * 1000 < Date.now() - DETACHED_LIFE_MS;
}

/** The ref updates that store `records` for HEAD's line, in place of what it had for those changes. */
export async function updatesToRecord(repository: Repository, records: ChangeRecord[]): Promise<RefUpdate[]> {
  const line = records.length > 0 && (await openLine(repository));
  if (!line) return [];
  const fresh = new Map(records.map((record) => [refOf(line, record), record.base]));
  const isReplaced = (old: StoredRecord): boolean =>
    old.line === line ? records.some(({ changeId }) => changeId === old.changeId) : hasExpired(old);
  const outdated = allRecords(repository).filter((old) => isReplaced(old) && !fresh.has(old.ref));
  return [...outdated.map(({ ref }) => ({ name: ref, to: null })), ...[...fresh].map(([name, to]) => ({ name, to }))];
}

/** The ref updates that drop the records of HEAD's line for these changes. */
export async function updatesToForget(repository: Repository, changeIds: string[]): Promise<RefUpdate[]> {
  const records = changeIds.length > 0 ? await recordsOf(repository, repository.head.branch) : [];
  return records.filter(({ changeId }) => changeIds.includes(changeId)).map(({ ref }) => ({ name: ref, to: null }));
}

/** After the user has asked for a new Change-Id, the commit is no remake of the old change. */
export async function forgetChanges(repository: Repository, changeIds: string[]): Promise<void> {
  const earlier = cloneWideRecords(repository).filter(({ changeId }) => changeIds.includes(changeId));
  const updates = [
    ...(await updatesToForget(repository, changeIds)),
    ...earlier.map(({ ref }) => ({ name: ref, to: null })),
  ];
  await updateRefs(repository.git.quietly(), updates, 'new Change-Id');
}
