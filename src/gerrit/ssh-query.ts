import type { Account, Change, PatchSet } from '../model/change.ts';
import { GcrError } from '../model/errors.ts';
import { NotGerritError } from './errors.ts';
import { changeMessageOf } from './messages.ts';
import { statusOf } from './search.ts';
import type { CallOptions } from './server.ts';
import type { Ssh } from './ssh.ts';

interface PatchSetRow {
  number: number;
  revision: string;
  ref: string;
  kind: string;
  uploader?: Account;
  approvals?: { type: string; value: string; by?: Account }[];
}

/** A line of `gerrit query --format=JSON`. */
export interface ChangeRow {
  number: number;
  project: string;
  branch: string;
  id: string;
  subject: string;
  status: string;
  url?: string;
  owner?: Account;
  wip?: boolean;
  private?: boolean;
  topic?: string;
  hashtags?: string[];
  lastUpdated?: number;
  patchSets?: PatchSetRow[];
  currentPatchSet?: PatchSetRow;
  allReviewers?: Account[];
  comments?: { timestamp: number; reviewer?: Account; message: string }[];
}

interface LastRow {
  type?: 'stats' | 'error';
  message?: string;
  moreChanges?: boolean;
}

/** The server understood the command but not the search. */
export class QueryRefused extends GcrError {}

/** The JSON objects in the output. A wrapper script's greeting, or a line cut short, is passed over. */
export function parseRows(output: string): (ChangeRow & LastRow)[] {
  return output.split('\n').flatMap((line) => {
    try {
      return line.startsWith('{') ? [JSON.parse(line)] : [];
    } catch {
      return [];
    }
  });
}

/** One page of a search. Values in `query` come from `quoted`, which lets no single quote through. */
export async function queryBySsh(
  ssh: Ssh,
  query: string,
  flags: string[],
  options?: CallOptions,
): Promise<{ rows: ChangeRow[]; more: boolean }> {
  const { stdout, stderr } = await ssh.run(
    ['gerrit query --format=JSON', ...flags, `-- '${query}'`].join(' '),
    options,
  );
  const rows = parseRows(stdout.toString());
  const last = rows.pop();
  if (last?.type === 'stats') return { rows, more: last.moreChanges === true && rows.length > 0 };
  const next = "Run 'gcr doctor' to check the remote.";
  if (last?.type === 'error') throw new QueryRefused(`${ssh.url.host} refused a search`, { why: last.message, next });
  const why = stderr.trim().slice(0, 500) || undefined;
  throw new NotGerritError(`${ssh.url.host} did not answer over SSH as Gerrit does`, { why, next });
}

/** The address of Gerrit's pages, which begins each change's URL. */
export function webUrlIn({ url = '', number }: ChangeRow): string | undefined {
  const end = url.includes('/+/') ? url.indexOf('/c/', 'https://'.length) : url.lastIndexOf(`/${number}`);
  return end > 0 && /^https?:\/\//.test(url) && URL.canParse(url.slice(0, end)) ? url.slice(0, end + 1) : undefined;
}

function patchSetOf({ number, revision, ref, kind, uploader = {} }: PatchSetRow): PatchSet {
  return { number: Number(number), commit: revision, ref, kind, uploader };
}

export function changeOfRow(row: ChangeRow, review: boolean): Change | undefined {
  const patchSets = (row.patchSets ?? []).map(patchSetOf).sort((a, b) => a.number - b.number);
  const current = patchSets.at(-1);
  if (!current) return undefined;
  const votes = (row.currentPatchSet?.approvals ?? [])
    .map(({ type, value, by = {} }) => ({ label: type, value: Number(value), by }))
    // SUBM is Gerrit's own record of who submitted.
    .filter(({ label, value }) => value !== 0 && label !== 'SUBM');
  const messages = (row.comments ?? []).map(({ timestamp, reviewer: author = {}, message }) =>
    changeMessageOf({ author, message, date: new Date(timestamp * 1000).toISOString().replace('.000', '') }),
  );
  return {
    number: Number(row.number),
    project: row.project,
    branch: row.branch,
    changeId: row.id,
    subject: row.subject,
    status: statusOf(row.status),
    url: row.url ?? '',
    owner: row.owner ?? {},
    wip: row.wip ?? false,
    private: row.private ?? false,
    topic: row.topic || undefined,
    hashtags: row.hashtags ?? [],
    updated: row.lastUpdated ? new Date(row.lastUpdated * 1000).toISOString() : undefined,
    current,
    patchSets,
    review: review ? { votes, messages, reviewers: row.allReviewers ?? [] } : undefined,
  };
}
