import { invokeHook } from '../../workflows/hook-invoke/hook-invoke.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '<hook> [args...]',
  description:
    'Do the work of a git hook. commit-msg adds the Change-Id, the branch prefix and the issue repository; pre-commit checks gofmt.',
  examples: [['gcr hook-invoke commit-msg "$@" || exit', 'a line for a commit-msg hook of your own']],
  async run({ args: [hook = '', ...args], context }) {
    await invokeHook(context, hook, args);
    return 0;
  },
});
