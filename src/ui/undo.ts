import type { JournalEntry, RefMove } from '../journal/entries.ts';
import { shortHash } from '../model/commit.ts';
import type { Undone } from '../services/stack/undoing.ts';

function describeReversal({ name, before, after }: RefMove): string {
  const short = name.replace(/^refs\/\w+\//, '');
  if (before && after) return `  ${short}: back from ${shortHash(after)} to ${shortHash(before)}`;
  return before
    ? `  ${short}: restored at ${shortHash(before)}`
    : `  ${short}: deleted (it was at ${shortHash(after ?? '')})`;
}

function reversals({ refs, head: { before, after } }: JournalEntry): string[] {
  const lines = refs.filter(({ name }) => !name.startsWith('refs/gcr/')).map(describeReversal);
  const movedHead = before.branch !== after.branch || (!before.branch && before.commit !== after.commit);
  return movedHead ? [...lines, `  HEAD: back on ${before.branch ?? shortHash(before.commit)}`] : lines;
}

export function renderUndone({ entry, next, restaged, stillOnServer }: Undone, dryRun: boolean): string {
  const lines =
    entry.kind === 'push'
      ? [
          `The last command was 'gcr ${entry.command}', and a push cannot be undone: the server keeps what it was sent. Nothing was changed.`,
        ]
      : [`${dryRun ? 'Would undo' : 'Undid'} 'gcr ${entry.command}':`, ...reversals(entry)];
  if (restaged) lines.push(`The edits that it committed ${dryRun ? 'would be' : 'are'} staged again.`);
  if (stillOnServer)
    lines.push(
      "That commit was mailed, and a push cannot be undone; 'gcr mail' uploads this state as a new patch set.",
    );
  if (next && next.kind !== 'push') lines.push(`Another 'gcr undo' would reverse 'gcr ${next.command}'.`);
  return lines.join('\n');
}

export function renderHistory(entries: JournalEntry[]): string {
  const row = ({ time, command, head, kind }: JournalEntry): string => {
    const local = new Date(Date.parse(time) - new Date(time).getTimezoneOffset() * 60_000);
    const when = Number.isNaN(local.getTime()) ? time : local.toISOString().slice(0, 16).replace('T', ' ');
    const where = `left ${head.after.branch ?? 'HEAD'} at ${shortHash(head.after.commit)}`;
    return `${when}  gcr ${command}  (${kind === 'push' ? 'a push cannot be undone' : where})`;
  };
  return entries.map(row).join('\n');
}
