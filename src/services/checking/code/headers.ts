import { HEAD_LENGTH, hasNotice } from '../../../checks/commit/notice.ts';
import { type Policy, runRules } from '../../../checks/policy.ts';
import { isGenerated } from '../../../go/generated.ts';
import { isVendorOrTestdata } from '../../../go/paths.ts';
import type { Finding } from '../../../model/finding.ts';
import { LIMITS } from '../../../model/limits.ts';
import { folderOf, type Source } from './source.ts';

export interface NewFile extends Pick<Source, 'shown' | 'path' | 'tree' | 'commit' | 'content'> {
  year: number;
}

const SOURCE_ENDING = /\.(?:go|s|S|c|h|cc|cpp|m|y|sh|bash|py|pl|js|ts|css|proto|java|kt|rs)$/;
const SAMPLE = 7;

export function takesHeader(path: string): boolean {
  return SOURCE_ENDING.test(path) && !path.split('/').some(isVendorOrTestdata);
}

function sampleOf<T>(items: T[]): T[] {
  const step = Math.ceil(items.length / SAMPLE);
  return items.filter((_, at) => at % step === 0);
}

/** Files of the same kind: beside it, or for a new folder, above it or in the folders next to it. */
async function neighboursOf({ tree, path, commit }: NewFile): Promise<string[]> {
  const ending = path.slice(path.lastIndexOf('.'));
  const listAll = (folders: string[]): Promise<string[][]> =>
    Promise.all(folders.map(async (folder) => (await tree.list(folder)).map((name) => folder + name)));
  const kin = (paths: string[]): string[] => paths.filter((other) => other.endsWith(ending) && other !== path);
  const listings = await listAll(commit ? tree.foldersAbove(path) : [folderOf(path)]);
  const nearest = listings.map(kin).find(({ length }) => length > 0);
  if (nearest) return nearest;
  const around = listings.find(({ length }) => length > 0) ?? [];
  const folders = around.filter((other) => other.endsWith('/') && !other.split('/').some(isVendorOrTestdata));
  return kin((await listAll(sampleOf(folders))).flat());
}

function headOf(content: Buffer | undefined): string {
  return content?.toString('utf8', 0, HEAD_LENGTH) ?? '';
}

export async function reviewHeader(file: NewFile, policy: Policy): Promise<Finding[]> {
  const { content, tree, commit, year, shown } = file;
  const head = headOf(content);
  // A file that began as a tool's output has no header either, even if it is now kept by hand.
  const fromTool = isGenerated(head) || /^\W*(?:code |auto-?)?(?:generated|created by)\b/i.test(head);
  if (fromTool || content.length > LIMITS.sourceBytes) return [];
  const sample = hasNotice(head) ? [] : sampleOf(await neighboursOf(file));
  const contents = await Promise.all(sample.map((path) => tree.read(path)));
  const neighbours = contents.map(headOf).filter((other) => other && !isGenerated(other));
  const facts = { text: head, neighbours, year, ageUnknown: commit === undefined };
  return runRules(policy, 'newFile', facts, commit).map((finding) => ({ ...finding, path: shown }));
}
