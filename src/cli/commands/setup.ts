import type { Login } from '../../git/credentials.ts';
import { decodeText } from '../../model/decode.ts';
import { usageError } from '../../model/errors.ts';
import { LIMITS } from '../../model/limits.ts';
import { renderChecklist } from '../../ui/checklist.ts';
import type { Terminal } from '../../ui/terminal.ts';
import { diagnose, hasFailures } from '../../workflows/doctor/doctor.ts';
import { type SetupOptions, setUp } from '../../workflows/setup/setup.ts';
import { defineCommand } from '../command.ts';
import type { Flags, Supplies } from '../flags.ts';

const OPTIONS = [
  { flags: '--remote <url>', help: 'point the remote at this project on Gerrit' },
  { flags: '--name <name>', help: "set git's user.name" },
  { flags: '--email <address>', help: "set git's user.email" },
  { flags: '--username <name>', help: "your user name on Gerrit, for --password-stdin or for .gitreview's SSH" },
  { flags: '--password-stdin', help: 'read an HTTP password, try it, and store it' },
  { flags: '--credential-helper <name>', help: 'the git credential helper to store it with' },
  { flags: '--hooks', help: 'install the hooks, even in a shared folder' },
  { flags: '--no-hooks', help: 'install no hooks' },
  { flags: '--aliases', help: "add the missing git aliases, such as 'git mail'" },
  { flags: '--no-aliases', help: 'leave the git aliases alone' },
  { flags: '--replace-aliases', help: "switch git-codereview's aliases over to gcr" },
  { flags: '--tools', help: 'install staticcheck and benchstat, at pinned versions, if they are missing' },
  { flags: '--no-tools', help: 'install neither' },
  { flags: '--browser', help: 'open the page where the agreement is signed' },
  { flags: '--no-browser', help: 'open no page' },
] as const;

async function readLogin(
  { username, passwordStdin }: Flags<typeof OPTIONS>,
  terminal: Terminal,
): Promise<Login | undefined> {
  if (!passwordStdin) return undefined;
  const usage = "Run 'gcr setup --username NAME --password-stdin < FILE', or 'gcr setup' to be asked.";
  if (!username) throw usageError('--username and --password-stdin go together', usage);
  if (terminal.interactive) throw usageError('--password-stdin would show the password as you type it', usage);
  const password = decodeText(await terminal.readInput(LIMITS.settingsBytes), 'standard input').trim();
  if (password && !password.includes('\n')) return { username, password };
  throw usageError('standard input must hold the password, on one line', usage);
}

export const command = defineCommand({
  description:
    "Get this clone ready for Gerrit. It goes through the list of 'gcr doctor' and offers each fix, and can be run " +
    'again at any time. It shows where a contributor agreement is signed, and never signs one for you.',
  options: OPTIONS,
  examples: [
    ['gcr setup', 'be asked about each fix'],
    ['gcr setup -y --no-aliases', 'take the defaults, without the aliases'],
    ['gcr setup --username ann --password-stdin < FILE', 'store an HTTP password'],
  ],
  async run({ flags, context, terminal }) {
    await setUp(context, { ...flags, login: await readLogin(flags, terminal) } satisfies Supplies<SetupOptions>);
    const progress = context.dialog.progress('Checking');
    const checkup = await diagnose(context).finally(() => progress.done());
    if (terminal.interactive) terminal.comment('');
    terminal.print(renderChecklist(checkup.items, terminal.width));
    return hasFailures(checkup) ? 1 : 0;
  },
});
