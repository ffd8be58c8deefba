import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/catalog.ts';
import { loadCommands } from '../../src/cli/command.ts';
import { parseArguments } from '../../src/cli/parser.ts';
import { GcrError } from '../../src/model/errors.ts';

const commands = await loadCommands(COMMANDS);
const parse = (name, ...typed) => parseArguments(name, commands.find((command) => command.name === name).spec, typed);

test.each([
  [['-cc', 'a,b', '-cc=c', '--r', 'd'], { cc: ['a', 'b', 'c'], reviewer: ['d'] }],
  [['-topic=x=y', '-diff', '--trybot'], { topic: 'x=y', diff: true, trybot: true }],
  [['-wip=true', '-f=1', '-no-verify'], { wip: true, force: true, verify: false }],
  [['-m', '-wip', '-topic', '--help'], { message: '-wip', topic: '--help' }],
  [['-fm', 'text', '-v', '-v'], { force: true, message: 'text', verbose: 2 }],
  [['-mtwo words', '-v=2'], { message: 'two words', verbose: 2 }],
])('mail %j', (typed, flags) => {
  expect(parse('mail', ...typed)).toEqual({ args: [], flags: { verify: true, ...flags } });
});

test('a switch can be turned off again, as in Go', () => {
  expect(parse('mail', '-wip', '-wip=false').flags.wip).toBeUndefined();
});

test.each([['-rebase'], ['-wip=maybe'], ['-topic'], ['a', 'b'], ['-wip', '-ready']])(
  'mail %s is wrong usage',
  (...typed) => {
    expect(() => parse('mail', ...typed)).toThrow(expect.objectContaining({ kind: 'usage' }));
  },
);

test('any text reaches a flag as its value, in each spelling', () => {
  const spellings = (value) => [['-topic', value], [`-topic=${value}`], ['--topic', value], [`--topic=${value}`]];
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (value) => {
      for (const typed of spellings(value)) expect(parse('mail', ...typed).flags.topic).toBe(value);
    }),
    { seed: 1 },
  );
});

test('any command line parses or is wrong usage', () => {
  const word = fc.oneof(
    fc.constantFrom(...'-a -q -s -g -l -c -f -i -n -m -- - x HEAD'.split(' ')),
    fc.string({ maxLength: 4 }),
  );
  fc.assert(
    fc.property(fc.constantFrom(...commands), fc.array(word, { maxLength: 3 }), ({ name }, typed) => {
      try {
        parse(name, ...typed);
      } catch (error) {
        if (!(error instanceof GcrError)) throw error;
        expect(error.kind).toBe('usage');
      }
    }),
    { seed: 2, numRuns: 3000 },
  );
});

test('every example in the help parses', () => {
  for (const { name, spec } of commands) {
    expect(spec.examples.length).toBeGreaterThan(0);
    for (const [line] of spec.examples.filter(([line]) => line.startsWith(`gcr ${name}`) && !/[|<>$]/.test(line))) {
      expect(() => parse(name, ...line.match(/"[^"]*"|'[^']*'|\S+/g).slice(2))).not.toThrow();
    }
  }
});
