// Gerrit has no conditional upload, so a patch set can arrive between the guard's question and the push.

import { hasPrePushHook } from '../../git/early-push.ts';
import { type Change, nameOf } from '../../model/change.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { isPlainRebase } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import { lookUpChanges } from '../server/look-up.ts';
import type { Delivered } from './deliver.ts';
import type { MailPlan } from './plan.ts';

/** A mail that is quicker than this pays for no further round trip. */
const ANSWER_LIFE_MS = 2000;

/** Each change that the mail updates, as the guard saw it and as it is now. */
async function lookAgain(project: Project, { items }: MailPlan): Promise<[seen: Change, now: Change][]> {
  const updated = items.flatMap(({ change, action }) => (change && action === 'update' ? [change] : []));
  const ids = updated.map(({ changeId }) => changeId);
  const found = (await lookUpChanges(project, ids).catch(ignoreFailure)) ?? [];
  return updated.flatMap((seen) =>
    found.filter(({ number }) => number === seen.number).map((now): [Change, Change] => [seen, now]),
  );
}

async function refuseLateNews(project: Project, plan: MailPlan): Promise<void> {
  for (const [seen, { number, branch, current }] of await lookAgain(project, plan)) {
    if (branch !== seen.branch) {
      throw new GcrError(`change ${number} was moved to branch ${branch} just now, so nothing was mailed`, {
        next: 'Run this command again to see the ways on.',
      });
    }
    if (current.number > seen.current.number) {
      const uploaded = `${nameOf(current.uploader)} uploaded patch set ${current.number} of change ${number}`;
      throw new GcrError(`${uploaded} just now, so nothing was mailed`, {
        next: 'Run this command again to see what it changes.',
      });
    }
  }
}

async function warnOfOvertaken(project: Project, plan: MailPlan, { changes }: Delivered): Promise<void> {
  for (const [seen, { number, patchSets, url }] of await lookAgain(project, plan)) {
    const own =
      patchSets.find((patchSet) => changes.some(({ commit }) => commit.hash === patchSet.commit))?.number ?? 0;
    const between = patchSets.filter((patchSet) => patchSet.number > seen.current.number && patchSet.number < own);
    const overtaken = between.findLast((patchSet) => !isPlainRebase(patchSet));
    if (!overtaken) continue;
    project.context.dialog.warn(
      `${nameOf(overtaken.uploader)} uploaded patch set ${overtaken.number} of change ${number} during this mail, ` +
        `and yours lacks its edits. They are at:\n${url}/${seen.current.number}..${overtaken.number}`,
    );
  }
}

/** Looks again before `upload`, and after it, each time if the last answer has gone stale. */
export async function mindingLateNews(
  project: Project,
  plan: MailPlan,
  askedAt: number,
  upload: () => Promise<Delivered>,
): Promise<Delivered> {
  const isStale = (time: number): boolean => Date.now() - time > ANSWER_LIFE_MS;
  const lookedAt = isStale(askedAt) ? Date.now() : askedAt;
  if (lookedAt !== askedAt) await refuseLateNews(project, plan);
  const outcome = await upload();
  if (isStale(lookedAt) || hasPrePushHook(project)) await warnOfOvertaken(project, plan, outcome);
  return outcome;
}
