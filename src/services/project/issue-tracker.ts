import { join } from 'node:path';
import { type LabelTable, SETTABLE_MEANINGS } from '../../checks/issue/labels.ts';
import { type AttributedPost, attributePosts } from '../../checks/issue/speakers.ts';
import { type Judgement, judgeIssue } from '../../checks/issue/verdict.ts';
import type { Freshness, IssueCopy, IssueReader } from '../../github/issue-reader.ts';
import { CODEOWNERS_PATHS, hasOwnersTable, loginsInCodeowners } from '../../github/owners.ts';
import type { IssueThread } from '../../github/thread.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { type IssueRef, isSameRepo } from '../../model/issue-ref.ts';
import { LIMITS } from '../../model/limits.ts';
import { readText } from '../../system/files.ts';
import { isProject, type Workspace } from './project.ts';
import { warnOfSettings } from './settings-warnings.ts';

export interface JudgedIssue extends IssueCopy {
  /** Present when the record is an issue. */
  judged?: { thread: IssueThread; posts: AttributedPost[]; judgement: Judgement };
}

/** What the project's settings say about its tracker. They do not hold for another repository's issues. */
function trackerSettings(workspace: Workspace, repo: string): { labels: LabelTable; maintainers: string[] } {
  const { settings, conventions } = workspace;
  warnOfSettings(workspace);
  if (settings.issueRepo && !isSameRepo(repo, conventions.issueRepo)) return { labels: {}, maintainers: [] };
  const list = (key: string): string[] =>
    (settings.value(key) ?? '')
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  return {
    labels: Object.fromEntries(SETTABLE_MEANINGS.map((meaning) => [meaning, list(`labels.${meaning}`)])),
    maintainers: list('maintainers').map((login) => login.replace(/^@/, '')),
  };
}

/** The clone's own CODEOWNERS costs no request. One that cannot be read counts as absent. */
function localOwners(workspace: Workspace, repo: string): string[] | undefined {
  if (!isProject(workspace) || !isSameRepo(repo, workspace.conventions.issueRepo)) return undefined;
  for (const path of CODEOWNERS_PATHS) {
    try {
      const text = readText(join(workspace.root, path), LIMITS.settingsBytes, { lenient: true });
      if (text !== undefined) return loginsInCodeowners(text);
    } catch (error) {
      ignoreFailure(error);
    }
  }
  return undefined;
}

/** Reads an issue, finds out who speaks on it, and judges it. It throws only for a mistake in the settings. */
export async function readIssue(
  workspace: Workspace,
  reader: IssueReader,
  ref: IssueRef,
  freshness: Freshness = 'recent',
): Promise<JudgedIssue> {
  const copy = await reader.read(ref, freshness);
  if (copy.record?.kind !== 'issue') return copy;
  const { thread } = copy.record;
  const { repo } = thread.ref;
  const { labels, maintainers } = trackerSettings(workspace, repo);
  const local = localOwners(workspace, repo);
  const known = [...maintainers, ...(local ?? [])];
  // The owners list is asked for only along with a thread, and only if it could name someone who speaks there.
  const couldHelp = attributePosts(thread, known).some(
    ({ role }, at) => role === 'contributor' || (role === 'other' && at > 0),
  );
  const listed = await reader.owners(repo, copy.ageMs === 0 && couldHelp && (!local || hasOwnersTable(repo)));
  const posts = attributePosts(thread, [...known, ...listed]);
  return { ...copy, judged: { thread, posts, judgement: judgeIssue(thread, posts, labels) } };
}
