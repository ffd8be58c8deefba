import { usageError } from '../../model/errors.ts';
import { openProject } from '../../services/project/project.ts';
import { renderContention } from '../../ui/contention.ts';
import { type BenchOptions, bench } from '../../workflows/bench/bench.ts';
import { defineCommand } from '../command.ts';
import type { Supplies } from '../flags.ts';

const FORMS = [
  ['count', /^[1-9]\d{0,3}$/, 'a number from 1 to 9999'],
  ['cpu', /^[1-9]\d{0,3}(?:,[1-9]\d{0,3})*$/, 'a list of numbers such as 1,4,16'],
  [
    'benchtime',
    /^(?=.*[1-9])(?:\d{1,10}x|(?:\d{1,9}(?:\.\d{1,9})?(?:[nuµm]?s|m|h))+)$/,
    'a duration such as 200ms, or a count such as 100x',
  ],
] as const;

export const command = defineCommand({
  args: '[pattern]',
  description:
    'Run the benchmarks of the packages that the change touches, at its parent and at the change, and compare ' +
    "the two with benchstat. The pattern is that of 'go test -bench'. Both sides are built from their commits, " +
    'away from the work tree, and run in turn.',
  options: [
    { flags: '--count <n>', help: 'run each side this often (default 10)' },
    { flags: '--cpu <list>', help: 'run with these values of GOMAXPROCS, such as 1,4,16' },
    { flags: '--benchtime <time>', help: 'run each benchmark this long (200ms) or this often (100x)' },
    { flags: '--benchmem', help: 'also compare allocations' },
    { flags: '--contention', help: 'also list the most contended locks of each side' },
    { flags: '--amend', help: 'put the table in the commit message, replacing an earlier one' },
    { flags: '--pkg <folders>', help: 'measure these packages instead of the touched ones', list: 'commas' },
    { flags: '--rev <rev>', help: 'measure this pending commit instead of the top one' },
  ],
  examples: [
    ['gcr bench', 'compare every benchmark of the touched packages'],
    ['gcr bench Get --cpu 1,4,16 --contention', 'see how one scales, and on which locks it waits'],
    ['gcr bench --amend', 'show the reviewers'],
  ],
  async run({ args: [pattern], flags, context, terminal }) {
    for (const [name, form, meaning] of FORMS) {
      const value = flags[name];
      if (value !== undefined && !form.test(value)) throw usageError(`--${name} takes ${meaning}, not '${value}'`);
    }
    const options = {
      ...flags,
      pattern: pattern || '.',
      count: Number(flags.count ?? 10),
    } satisfies Supplies<BenchOptions>;
    const isComplete = await bench(await openProject(context), options, ({ table, contention }) => {
      const results = [table, contention && renderContention(contention)].filter(Boolean);
      if (results.length > 0) terminal.print(results.join('\n\n'));
    });
    return isComplete ? 0 : 1;
  },
});
