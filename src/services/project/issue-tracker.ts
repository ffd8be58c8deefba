import { version } from '../../../package.json';
import type { Judgement, TrackerCustoms } from '../../checks/issue/case.ts';
import { SETTABLE_MEANINGS } from '../../checks/issue/labels.ts';
import { FRESH_MS } from '../../github/issue-reader.ts';
import type { IssueThread } from '../../github/thread.ts';
import { GcrError } from '../../model/errors.ts';
import { isSameRepo } from '../../model/issue-ref.ts';
import { Cache } from '../../system/cache.ts';
import type { Workspace } from './project.ts';

const LABEL_KEYS = SETTABLE_MEANINGS.map((meaning) => `labels.${meaning}`);

/** What the project's settings say about its tracker. They do not hold for another repository's issues. */
export function customsFor({ settings, conventions }: Workspace, repo: string): TrackerCustoms {
  const stray = settings.all().find(({ key }) => key.startsWith('labels.') && !LABEL_KEYS.includes(key));
  if (stray) {
    throw new GcrError(`${stray.source}: there is no setting called '${stray.key}'`, {
      next: `Use one of: ${LABEL_KEYS.join(', ')}.`,
    });
  }
  if (settings.issueRepo && !isSameRepo(repo, conventions.issueRepo)) return {};
  const list = (key: string): string[] =>
    (settings.value(key) ?? '')
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  return {
    labels: Object.fromEntries(SETTABLE_MEANINGS.map((meaning) => [meaning, list(`labels.${meaning}`)])),
    maintainers: list('maintainers').map((login) => login.replace(/^@/, '').toLowerCase()),
  };
}

/** The verdict is remembered as the thread is: compiling its patterns would otherwise slow down every `mail`. */
export async function judgementOf(
  workspace: Workspace,
  { thread, fetchedAt }: { thread: IssueThread; fetchedAt: number },
): Promise<Judgement> {
  const customs = customsFor(workspace, thread.ref.repo);
  const cache = new Cache<{ basis: string; judgement: Judgement }>(workspace.context, 'verdicts');
  const basis = JSON.stringify([version, fetchedAt, customs]);
  const known = cache.get(thread.url, FRESH_MS)?.value;
  if (known?.basis === basis) return known.judgement;
  const { judgeIssue } = await import('../../checks/issue/verdict.ts');
  const judgement = judgeIssue(thread, customs);
  cache.set(thread.url, { basis, judgement });
  return judgement;
}
