import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { openProject } from '../../services/project/project.ts';
import { reformat } from '../../workflows/gofmt/gofmt.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description:
    'Format the Go files that changed since the branchpoint. The staged version of a file is formatted in the ' +
    'index and the unstaged one in the work tree, so a partly staged file stays partly staged.',
  options: [{ flags: '-l, --list', help: 'list the files that need formatting and change nothing' }],
  examples: [
    ['gcr gofmt', 'format the changed files'],
    ['gcr gofmt -l', 'only list them'],
  ],
  async run({ flags, context, terminal }) {
    const { files, faults } = await reformat(await openProject(context), { listOnly: flags.list ?? false });
    if (flags.list && files.length > 0) terminal.print(files.join('\n'));
    if (faults.length === 0) return 0;
    throw new GcrError('gofmt found syntax errors', {
      why: listed(faults),
      next: "Mend them, stage the result, and run 'gcr gofmt' again.",
    });
  },
});
