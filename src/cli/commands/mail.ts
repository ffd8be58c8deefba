import type { ChangeSettings } from '../../gerrit/push-options.ts';
import { usageError } from '../../model/errors.ts';
import type { MailOptions } from '../../services/mailing/mailing.ts';
import type { Environment } from '../../system/runtime.ts';
import { gateView, reportMail } from '../../ui/mail.ts';
import { mail } from '../../workflows/mail/mail.ts';
import { withTypedArguments } from '../advice.ts';
import { defineCommand } from '../command.ts';
import type { Flags, Supplies } from '../flags.ts';

const OPTIONS = [
  {
    flags: '-r, --reviewer <names>',
    help: 'ask these people to review (a comma list; short names work)',
    list: 'commas',
  },
  { flags: '--cc <names>', help: 'copy these people', list: 'commas' },
  { flags: '-m, --message <text>', help: 'a note on this patch set' },
  { flags: '--topic <topic>', help: 'set the topic' },
  { flags: '--hashtag <tags>', help: 'add hashtags (a comma list)', list: 'commas' },
  { flags: '--wip', help: 'mark as work in progress', conflicts: ['ready'] },
  { flags: '--ready', help: 'mark as ready for review' },
  { flags: '--private', help: 'hide from all but the reviewers', conflicts: ['public'] },
  { flags: '--public', help: 'undo --private' },
  { flags: '--trybot', help: 'vote Commit-Queue+1, which starts the tests' },
  { flags: '--autosubmit', help: 'vote Auto-Submit+1' },
  { flags: '--label <votes>', help: 'cast other votes, such as Hold+1', list: 'commas' },
  { flags: '--nokeycheck', help: "turn off the server's search for keys in the files" },
  { flags: '-o, --push-option <option>', help: 'pass an option to the server as it is', list: 'whole' },
  { flags: '--diff', help: 'show what would be mailed, and mail nothing' },
  { flags: '-f, --force', help: 'mail despite staged edits, and ask nothing about warnings' },
  { flags: '--fix', help: "first mend what 'gcr check --fix' would" },
  { flags: '--skip <ids>', help: 'leave out these rules or groups', list: 'commas' },
  { flags: '--vet', help: 'run go vet even where build/compile is off' },
  { flags: '--test', help: 'also run the tests of the touched and the dependent packages' },
  { flags: '--generate', help: 'also run go generate, in a copy, and compare' },
  { flags: '--budget <seconds>', help: 'how long the Go tools may take; 0 is no limit' },
  { flags: '--no-verify', help: 'skip all checks, and the pre-push hook' },
  { flags: '--fold', help: 'fold fixup commits into their targets, or later commits into the mailed change' },
  { flags: '--branch <name>', help: 'the server branch that this work is for, from now on' },
  { flags: '--as <change>', help: "for a mailed commit that was made anew: its change's number, or 'new'" },
  { flags: '--ignore-marker', help: 'mail though a message says DO NOT MAIL' },
  { flags: '--overwrite', help: 'replace a patch set that this branch never had' },
  { flags: '--allow-others', help: "upload to someone else's change without asking" },
  { flags: '--allow <path>', help: 'mail this file though it looks like a leftover', list: 'whole' },
] as const;

const TRYBOT_VOTES = new Map([
  ['luci', ['Commit-Queue+1']],
  ['farmer', ['Run-TryBot']],
  ['both', ['Commit-Queue+1', 'Run-TryBot']],
]);

function settingsOf(flags: Flags<typeof OPTIONS>, env: Environment): ChangeSettings {
  const trybot = TRYBOT_VOTES.get(env.GIT_CODEREVIEW_TRYBOT || 'luci');
  if (!trybot)
    throw usageError('GIT_CODEREVIEW_TRYBOT must be luci, farmer or both', 'Set it to one of them, or unset it.');
  return {
    reviewers: flags.reviewer ?? [],
    cc: flags.cc ?? [],
    hashtags: flags.hashtag ?? [],
    labels: [...(flags.trybot ? trybot : []), ...(flags.autosubmit ? ['Auto-Submit'] : []), ...(flags.label ?? [])],
    topic: flags.topic || undefined,
    note: flags.message || undefined,
    wip: flags.ready ? false : flags.wip,
    private: flags.public ? false : flags.private,
  };
}

export const command = defineCommand({
  args: '[rev]',
  description:
    'Check the pending change and upload it for review. On a stack, name the top commit to mail; those below it go too. With no new commit, it still sets reviewers, topic and the rest.',
  options: OPTIONS,
  examples: [
    ['gcr mail', 'check the change and upload it'],
    ['gcr mail -r ann,bo --trybot', 'also ask two reviewers and start the tests'],
    ['gcr mail HEAD', 'mail a whole stack'],
    ['gcr mail -n', 'see what would be mailed'],
  ],
  async run({ args, flags, context, terminal }) {
    const [revision] = args;
    if (flags.diff) return (await import('../../workflows/mail/show-diff.ts')).showDiff(context, revision);
    const options = {
      ...flags,
      verify: flags.verify !== false,
      settings: settingsOf(flags, context.env),
      pushOptions: [...(flags.nokeycheck ? ['nokeycheck'] : []), ...(flags.pushOption ?? [])],
      allowedFiles: flags.allow ?? [],
    } satisfies Supplies<MailOptions, 'offline' | 'only' | 'unsafe' | 'guarded' | 'beforeSubmit'>;
    const outcome = await mail(context, revision, options, gateView(terminal, context)).catch((error) => {
      throw withTypedArguments(error, 'mail', terminal.host.args, args);
    });
    reportMail(terminal, context, outcome);
    return 0;
  },
});
