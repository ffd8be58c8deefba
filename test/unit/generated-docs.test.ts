// These files are snapshots, so they cannot go stale. `npm run docs` rewrites them.
import { expect, test } from 'vitest';
import { commandReference, manPage } from '../../scripts/docs/commands.ts';
import { ruleReference } from '../../scripts/docs/rules.ts';
import { loadRules } from '../../src/checks/catalog.ts';
import { COMMANDS } from '../../src/cli/catalog.ts';
import { loadCommands } from '../../src/cli/command.ts';

test('the command reference and the man page match the commands', async () => {
  const commands = await loadCommands(COMMANDS);
  await expect(commandReference(commands)).toMatchFileSnapshot('../../docs/commands.md');
  await expect(manPage(commands)).toMatchFileSnapshot('../../docs/man/gcr.1');
});

test('the rule reference matches the rules', async () => {
  await expect(ruleReference(await loadRules())).toMatchFileSnapshot('../../docs/rules.md');
});
