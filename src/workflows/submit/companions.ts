// The changes that Gerrit would merge along with a named one, or leave open under it.

import type { Companions } from '../../gerrit/actions.ts';
import type { Change } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { saysDoNotSubmit } from '../../model/message.ts';
import { counted, listed } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { IGNORE_MARKER_ADVICE } from './guards.ts';

/** One named change, as it will stand once those that were named before it are merged. */
export interface Merge {
  change: Change;
  /** It is merged already, or will be by then. */
  isDone: boolean;
  /** The open changes under it in the stack. */
  below: Change[];
  companions: Companions;
}

function describeCompanions({ change, companions: { changes, hidden } }: Merge): string {
  const lines = changes.map(({ number, subject }) => `  ${number} ${subject}`);
  if (hidden > 0) lines.push(`  ${counted(hidden, 'change')} that you cannot see`);
  return `Gerrit would merge these along with change ${change.number}:\n${listed(lines, 50)}`;
}

/** Goes by the server's versions, since those are what is merged, and the branch may have none or others. */
export function refuseCompanions({ context }: Project, merge: Merge, ignoreMarker: boolean): void {
  const { changes, hidden } = merge.companions;
  const why = describeCompanions(merge);
  const marked = ignoreMarker ? undefined : changes.find(({ message }) => saysDoNotSubmit(message));
  if (marked)
    throw new GcrError(`the message of change ${marked.number} on the server says DO NOT SUBMIT`, {
      why,
      next: [
        `Run 'gcr web ${marked.number}' to see it. It needs a patch set without those words.`,
        IGNORE_MARKER_ADVICE,
      ],
    });
  const unready = changes.find(({ isReady }) => !isReady);
  if (unready)
    throw new GcrError(`change ${unready.number} is not ready to submit`, {
      why,
      next: `Run 'gcr status ${unready.number}' to see who or what it waits for.`,
    });
  const areUnseen = hidden > 0 || changes.some(({ number }) => !merge.below.some((own) => own.number === number));
  if (areUnseen && !context.dryRun && !context.dialog.canAsk && !context.assumeDefaults)
    throw new GcrError('some of the changes that would be merged are not on this branch', {
      why,
      next: "Run 'gcr submit -y' to submit them all.",
    });
}

export async function confirmCompanions({ context: { dialog, dryRun } }: Project, merge: Merge): Promise<void> {
  const { change, below, companions } = merge;
  const confirm = async (question: string, byDefault: boolean): Promise<void> => {
    if (!dryRun && !(await dialog.confirm(question, byDefault))) throw new GcrError('nothing was submitted');
  };
  // A project that cherry-picks, as Go does, merges a change without its parents.
  const left = below.filter(({ number }) => !companions.changes.some((companion) => companion.number === number));
  if (left.length > 0) {
    const numbers = left.map(({ number }) => number).join(', ');
    dialog.warn(
      `change ${change.number} is built on ${numbers}, which Gerrit would leave open; 'gcr submit -i' submits a stack in order.`,
    );
    await confirm('Submit it out of order?', !dialog.canAsk);
  }
  if (companions.changes.length + companions.hidden === 0) return;
  dialog.say(describeCompanions(merge));
  await confirm('Submit them all?', true);
}
