import type { TrackerCustoms } from '../checks/issue/case.ts';
import { SETTABLE_MEANINGS } from '../checks/issue/labels.ts';
import { GcrError } from '../model/errors.ts';
import { isSameRepo } from '../model/issue-ref.ts';
import type { Surroundings } from './project.ts';

const LABEL_KEYS = SETTABLE_MEANINGS.map((meaning) => `labels.${meaning}`);

/** What the project's settings say about its tracker. They do not hold for another repository's issues. */
export function customsFor({ settings, conventions }: Surroundings, repo: string): TrackerCustoms {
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
