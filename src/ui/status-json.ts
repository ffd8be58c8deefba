import { nameOf } from '../model/change.ts';
import { holdsOn, unmetRequirements, waitsForRelease } from '../model/holds.ts';
import type { Details } from '../workflows/status/details.ts';
import type { ChangeStatus } from '../workflows/status/status.ts';
import { messageAsJson } from './change-messages.ts';
import { commandOf } from './step.ts';

function detailsAsJson({ change, tests, failedJobs, hasMergeConflict }: Details): object {
  const { number, url, subject, status, project, branch, wip, current, review } = change;
  const { state, patchSet, reason, earlier } = tests;
  return {
    change: { number, url, subject, status, project, branch, wip, private: change.private, patchSet: current.number },
    tests: {
      state,
      patchSet,
      url: tests.url,
      reason,
      jobs: earlier ? [] : failedJobs,
      earlier: earlier && { state: earlier.state, patchSet: earlier.patchSet, jobs: failedJobs },
    },
    votes: review?.votes.map(({ label, value, by }) => ({ label, value, name: nameOf(by) })),
    holds: holdsOn(change).map(({ by, reason }) => ({ name: nameOf(by), reason })),
    waitsForRelease: waitsForRelease(change),
    unmetRequirements: unmetRequirements(change),
    unresolved: review?.unresolvedThreads,
    submittable: review?.submittable,
    mergeConflict: hasMergeConflict,
  };
}

export function statusAsJson(status: ChangeStatus): object {
  const { serverFailure, branch, commit, relation, details, news, others, step, workTree } = status;
  const { unfinished, ...uncommitted } = workTree;
  return {
    version: 1,
    server: {
      status: serverFailure ? 'unknown' : relation || details || status.finished ? 'reached' : 'skipped',
      reason: serverFailure,
    },
    branch,
    commit: commit?.hash,
    relation: relation?.kind,
    ...(details && detailsAsJson(details)),
    news: news.map(({ message, comments }) => ({
      ...messageAsJson(message),
      comments: comments.map(({ comment: { path, line, message }, thread: { handle, unresolved } }) => ({
        handle,
        path,
        line,
        message,
        unresolved,
      })),
    })),
    others: others.map(({ relation, step }) => ({
      commit: relation.commit.hash,
      number: relation.change?.number,
      relation: relation.kind,
      turn: step.whose,
      reason: step.reason,
    })),
    uncommitted,
    unfinished: unfinished?.name,
    turn: step.whose,
    waitingFor: step.awaited,
    reason: step.reason,
    next: commandOf(step, status.isCurrentBranch ? undefined : branch),
  };
}
