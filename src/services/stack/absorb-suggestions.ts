// A reviewer may suggest an edit to lines that the change did not write. That edit belongs to the change all the same.
import type { Commit } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { recordsOf } from '../server/records.ts';
import { promisedEdits } from '../server/reply-marks.ts';
import type { AbsorbScope } from './absorb-plan.ts';
import type { Stack } from './stack.ts';

/** Gives a file to the pending commit whose unsent replies promise an edit to it, if there is just one. */
export async function scopeOfSuggestions(project: Project, { commits }: Stack): Promise<AbsorbScope> {
  const promises = (await recordsOf(project, project.head.branch)).map(({ changeId, number }) => ({
    commit: commits.find(({ message }) => changeIdOf(message) === changeId),
    paths: promisedEdits(project, number).flatMap(({ paths }) => paths),
  }));
  const fallbackFor = (path: string): Commit | undefined => {
    const [only, another] = promises.filter(({ commit, paths }) => commit && paths.includes(path));
    return another ? undefined : only?.commit;
  };
  return { fallbackFor };
}
