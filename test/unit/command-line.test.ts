import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadAllCommands } from '../../src/cli/catalog.ts';
import { parseArguments } from '../../src/cli/parser.ts';
import { readPlainArguments } from '../../src/cli/plain-arguments.ts';
import { GcrError } from '../../src/model/errors.ts';

const commands = await loadAllCommands();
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

test('any command line parses or is wrong usage, and the short cut agrees with commander', () => {
  const word = fc.oneof(
    fc.constantFrom(...'-a -q -s -g -l -c -f -i -n -m -- - x HEAD'.split(' ')),
    fc.string({ maxLength: 4 }),
  );
  let shortCuts = 0;
  fc.assert(
    fc.property(fc.constantFrom(...commands), fc.array(word, { maxLength: 3 }), ({ name, spec }, typed) => {
      const plain = readPlainArguments(spec, typed);
      try {
        const { args, flags } = parse(name, ...typed);
        const { verify, ...given } = flags;
        if (plain) expect(plain).toEqual({ args, flags: given });
        if (plain) shortCuts++;
      } catch (error) {
        if (!(error instanceof GcrError)) throw error;
        expect([error.kind, plain]).toEqual(['usage', undefined]);
      }
    }),
    { seed: 2, numRuns: 3000 },
  );
  expect(shortCuts).toBeGreaterThan(300);
});

test('every example in the help parses', () => {
  for (const { name, spec } of commands) {
    expect(spec.examples.length).toBeGreaterThan(0);
    for (const [line] of spec.examples.filter(([line]) => line.startsWith(`gcr ${name}`) && !/[|<>$]/.test(line))) {
      expect(() => parse(name, ...line.match(/"[^"]*"|'[^']*'|\S+/g).slice(2))).not.toThrow();
    }
  }
});
