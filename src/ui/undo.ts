import type { EntryList, JournalEntry, RefMove } from '../journal/entries.ts';
import { shortHash } from '../model/commit.ts';
import { shellQuote } from '../model/words.ts';
import type { Reversed } from '../services/stack/undoing.ts';

function describeReversal({ name, before, after }: RefMove): string {
  const short = name.replace(/^refs\/\w+\//, '');
  if (before && after) return `  ${short}: moved from ${shortHash(after)} to ${shortHash(before)}`;
  return before
    ? `  ${short}: restored at ${shortHash(before)}`
    : `  ${short}: deleted (it was at ${shortHash(after ?? '')})`;
}

function reversals({ refs, head: { before, after } }: JournalEntry): string[] {
  const lines = refs.filter(({ name }) => !name.startsWith('refs/gcr/')).map(describeReversal);
  const movedHead = before.branch !== after.branch || (!before.branch && before.commit !== after.commit);
  return movedHead ? [...lines, `  HEAD: back on ${before.branch ?? shortHash(before.commit)}`] : lines;
}

function whereTheWorkIs({ entry, next, restaged, stillOnServer }: Reversed, dryRun: boolean): string[] {
  const lines: string[] = [];
  if (restaged) lines.push(`The edits that it committed ${dryRun ? 'would be' : 'are'} staged again.`);
  const remail = restaged ? '' : "; 'gcr mail' uploads this state as a new patch set";
  if (stillOnServer) lines.push(`That commit was mailed, and a push cannot be undone${remail}.`);
  if (next?.kind === 'push' && next.command === 'submit') lines.push("What 'gcr submit' merged stays merged.");
  if (restaged && entry.kind === 'branch' && !dryRun)
    lines.push(`'gcr change ${shellQuote(entry.head.after.branch ?? '')}' starts again from its message.`);
  return lines;
}

export function renderReversed(reversed: Reversed, list: EntryList, dryRun: boolean): string {
  const { entry, next } = reversed;
  const done = list === 'undo' ? 'Undid' : 'Redid';
  const lines =
    entry.kind === 'push'
      ? [
          `The last command was 'gcr ${entry.command}', and a push cannot be undone: the server keeps what it was sent. Nothing was changed.`,
        ]
      : [`${dryRun ? `Would ${list}` : done} 'gcr ${entry.command}':`, ...reversals(entry)];
  lines.push(...whereTheWorkIs(reversed, dryRun));
  if (list === 'undo' && entry.kind !== 'push' && !dryRun) lines.push("'gcr redo' takes this back.");
  if (next && next.kind !== 'push')
    lines.push(`Another 'gcr ${list}' would ${list === 'undo' ? 'reverse' : 'redo'} 'gcr ${next.command}'.`);
  return lines.join('\n');
}

export function renderForgotten({ command, refs }: JournalEntry, dryRun: boolean): string {
  const lines = [`${dryRun ? 'Would forget' : 'Forgot'} 'gcr ${command}'; nothing else was changed.`];
  for (const { name, before } of refs) {
    if (before && name.startsWith('refs/heads/'))
      lines.push(
        `For some weeks, 'git branch rescued-${shortHash(before)} ${shortHash(before)}' still gets at that version of ${name.slice('refs/heads/'.length)}.`,
      );
  }
  return lines.join('\n');
}

export function renderHistory(entries: JournalEntry[], list: EntryList): string {
  const row = ({ time, command, head, kind }: JournalEntry): string => {
    const local = new Date(Date.parse(time) - new Date(time).getTimezoneOffset() * 60_000);
    const when = Number.isNaN(local.getTime()) ? time : local.toISOString().slice(0, 16).replace('T', ' ');
    const { branch = 'HEAD', commit } = list === 'undo' ? head.after : head.before;
    const where = `left ${branch} at ${shortHash(commit)}`;
    return `${when}  gcr ${command}  (${kind === 'push' ? 'a push cannot be undone' : where})`;
  };
  return entries.map(row).join('\n');
}
