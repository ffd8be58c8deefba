import type { CommandSpec } from './command.ts';

export interface Arguments<Flags> {
  args: string[];
  flags: Flags;
}

/**
 * Reads a command line of operands and one-letter switches alone, such as `-a -q`, which spares everyday commands the
 * time to load commander. Undefined for anything else, and for anything wrong. A test holds the two in agreement.
 */
export function readPlainArguments(
  { args = '', options = [] }: CommandSpec,
  typed: string[],
): Arguments<Record<string, true>> | undefined {
  const result: Arguments<Record<string, true>> = { args: [], flags: {} };
  const conflicts: string[] = [];
  for (const word of typed) {
    const option = options.find(({ flags }) => flags.startsWith(`${word}, --`) && /^-\w, --[a-z]+$/.test(flags));
    if (option) result.flags[option.flags.slice('-x, --'.length)] = true;
    else if (word.startsWith('-')) return undefined;
    else result.args.push(word);
    conflicts.push(...(option?.conflicts ?? []));
  }
  const operands = args.split(' ').filter(Boolean);
  const tooFew = result.args.length < operands.filter((operand) => operand.startsWith('<')).length;
  const tooMany = result.args.length > operands.length && !args.includes('...');
  return tooFew || tooMany || conflicts.some((name) => name in result.flags) ? undefined : result;
}
