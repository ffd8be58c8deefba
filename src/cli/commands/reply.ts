import { usageError } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { counted } from '../../model/words.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { renderThread } from '../../ui/threads.ts';
import {
  type Answer,
  amendingCommand,
  type Replied,
  replyTo,
  sendReplies,
  walkThreads,
} from '../../workflows/reply/reply.ts';
import { type CommandCall, defineCommand } from '../command.ts';
import type { Flags, Supplies } from '../flags.ts';

const OPTIONS = [
  { flags: '-m, --message <text>', help: 'reply with this text, leaving the thread open' },
  { flags: '--done', help: 'resolve the thread, saying "Done" unless -m is given', conflicts: ['ack'] },
  { flags: '--ack', help: 'resolve the thread, saying "Acknowledged"' },
  { flags: '--apply', help: 'put the suggested edit into the work tree, and resolve' },
  { flags: '--open', help: "first open the thread's file in the editor, at its line" },
  { flags: '--send', help: 'publish the drafts now; with a handle, only those that gcr wrote' },
  { flags: '--change <rev|change>', help: "work on this change, not on the current branch's" },
] as const;

type Call = CommandCall<Flags<typeof OPTIONS>>;

function requireSense({ args: handles, flags, context }: Call): void {
  const settles = flags.done || flags.ack || flags.apply;
  const example = "Run 'gcr comments' for the handles, then 'gcr reply HANDLE --done' or 'gcr reply HANDLE -m TEXT'.";
  if (flags.message?.trim() === '') throw usageError('the reply is empty', example);
  if (handles.length > 0 && !settles && !flags.message && !flags.open)
    throw usageError('say what to reply: -m, --done, --ack or --apply', example);
  if (handles.length > 0 || (flags.send && !settles && !flags.open)) return;
  if (settles || flags.message || flags.open) throw usageError('name the thread to reply to', example);
  if (!context.dialog.canAsk) throw usageError('walking the threads needs a terminal', example);
}

function answers(project: Project, { args: handles, flags, context, terminal }: Call): AsyncIterable<Replied> | [] {
  if (handles.length > 0)
    return replyTo(project, flags.change, handles, flags satisfies Supplies<Answer & { open: boolean }>);
  if (flags.send) return [];
  const view = { root: project.root, cwd: context.cwd, width: terminal.width };
  return walkThreads(project, flags.change, (thread, position) =>
    terminal.comment(`\nThread ${position}\n${renderThread(thread, view)}`),
  );
}

async function saveReplies(project: Project, call: Call): Promise<Replied[]> {
  const { context, terminal } = call;
  const saved: Replied[] = [];
  // The advice is given after Ctrl-C too, when git can no longer be asked.
  const amending = inBackground(amendingCommand(project));
  try {
    for await (const reply of answers(project, call)) {
      if (context.dryRun) continue;
      const { handle, message, resolved, edited } = reply;
      if (edited.length > 0) terminal.print(`Applied the suggested edit to ${edited.join(', ')}.`);
      terminal.print(`Draft on ${handle}${resolved ? ' (resolves it)' : ''}: ${message}`);
      saved.push(reply);
    }
  } finally {
    if (saved.some(({ edited }) => edited.length > 0))
      context.dialog.say(`Run '${await amending}' to add the edits to the change.`);
  }
  return saved;
}

export const command = defineCommand({
  args: '[handle...]',
  description:
    "Answer review threads. Without a handle, walk the open ones. Replies are Gerrit drafts, and go out together with the next 'gcr mail' or with --send.",
  options: OPTIONS,
  examples: [
    ['gcr reply', 'walk the open threads'],
    ['gcr reply 3fa9c --apply', "take a reviewer's suggested edit"],
    ['gcr reply 3fa9c -m "It can be nil here." --send', 'answer, and publish at once'],
  ],
  async run(call) {
    requireSense(call);
    const { args: handles, flags, context, terminal } = call;
    const project = await openProject(context);
    const saved = await saveReplies(project, call);
    if (!flags.send) {
      if (saved.length > 0) context.dialog.say("Drafts go out with the next 'gcr mail', or with 'gcr reply --send'.");
      return 0;
    }
    const answered = handles.map((handle) => handle.toLowerCase());
    const sent = await sendReplies(project, flags.change, {
      answered,
      message: handles.length > 0 ? undefined : flags.message,
    });
    for (const { url, count } of sent)
      terminal.print(`${context.dryRun ? 'Would send' : 'Sent'} ${counted(count, 'reply', 'replies')}: ${url}`);
    if (sent.length === 0) context.dialog.say('There are no drafts to send.');
    return 0;
  },
});
