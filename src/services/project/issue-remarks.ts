// Puts what was said on an issue before the author of a change that names it.
import { remarksIn } from '../../checks/issue/speakers.ts';
import { IssueReader } from '../../github/issue-reader.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { issuesNamedIn, spellIssue } from '../../model/issue-ref.ts';
import { excerptOf, mostUseful, type Remark, type UnreadRemarks } from '../../model/remark.ts';
import { roughDuration } from '../../model/words.ts';
import { Cache, digest } from '../../system/cache.ts';
import { type JudgedIssue, readIssue } from './issue-tracker.ts';
import type { Workspace } from './project.ts';

const TEMPLATE = { issues: 3, maintainer: 3, contributor: 2, quoteLength: 300 };
/** Up to 66 characters, ending at a space, or else one long word. */
const TEMPLATE_LINE = /\S.{0,65}(?= |$)|\S+/g;

/** An edited remark is a new one. */
function fingerprintOf({ url, text }: Remark): string {
  return digest(`${url} ${text}`);
}

/** What some of these changes have not been shown. Messages without a Change-Id count as one change. */
export function unreadRemarks(
  { context }: Workspace,
  { judged, ageMs }: JudgedIssue,
  changeIds: (string | undefined)[],
): UnreadRemarks | undefined {
  if (!judged) return undefined;
  const issue = spellIssue(judged.thread.ref);
  const cache = new Cache<string[]>(context, 'remarks-shown');
  const keys = changeIds.map((changeId = '') => `${issue} ${changeId}`);
  const shown = keys.map((key) => cache.get(key)?.value ?? []);
  const all = remarksIn(judged.posts);
  const remarks = all.filter((remark) => shown.some((known) => !known.includes(fingerprintOf(remark))));
  const isUpdate = remarks.length < all.length;
  // The author is often a contributor, and should not be told of their own replies.
  const isNews = remarks.some(({ role, approach }) => !isUpdate || role === 'maintainer' || approach);
  if (!isNews) return undefined;
  const markShown = (): void => {
    for (const key of keys) cache.set(key, all.map(fingerprintOf));
  };
  return { issue, remarks, isUpdate, ageMs, markShown };
}

function templateLines(issue: string, all: Remark[], ageMs: number): string[] {
  const ofRole = (role: Remark['role']): Remark[] =>
    mostUseful(
      all.filter((remark) => remark.role === role),
      TEMPLATE[role],
    );
  const shown = [...ofRole('maintainer'), ...ofRole('contributor')];
  if (shown.length === 0) return [];
  const quotations = shown.flatMap((remark) => [
    `  ${remark.author} (${remark.role}), ${remark.date}:`,
    ...(excerptOf(remark, TEMPLATE.quoteLength).match(TEMPLATE_LINE) ?? []).map((line) => `  | ${line}`),
  ]);
  const age = ageMs >= 60_000 ? `, as of ${roughDuration(ageMs)} ago` : '';
  const rest = shown.length < all.length ? [`  'gcr issue ${issue} --all' shows all ${all.length}.`] : [];
  // The file does not pass through the terminal's cleaning, and a line break would turn a remark into the message.
  return [`Said on ${issue}${age}:`, ...quotations, ...rest, ''].map((line) =>
    line.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, ' '),
  );
}

/** Help lines for the editor, from the cache alone: writing a message never waits for GitHub, or fails by it. */
export async function remarksForEditor(workspace: Workspace, message: string): Promise<string[]> {
  const reader = new IssueReader(workspace.context, workspace.config, 0);
  const byIssue = new Map<string, string[]>();
  for (const { repo = workspace.conventions.issueRepo, number } of issuesNamedIn(message).slice(0, TEMPLATE.issues)) {
    const read = repo ? await readIssue(workspace, reader, { repo, number }, 'cached').catch(ignoreFailure) : undefined;
    if (!read?.judged) continue;
    const issue = spellIssue(read.judged.thread.ref);
    byIssue.set(issue, templateLines(issue, remarksIn(read.judged.posts), read.ageMs));
  }
  return [...byIssue.values()].flat();
}
