import { usageError } from '../model/errors.ts';

export interface FlagShape {
  short?: string;
  long?: string;
  /** Takes a value. */
  required: boolean;
}

type Lookup = (name: string) => FlagShape | undefined;

const spellingOf = ({ long, short }: FlagShape): string => long ?? short ?? '';

// The spellings that Go's flag package accepts for a boolean.
const TRUE = /^(?:1|t|T|true|TRUE|True)$/;
const FALSE = /^(?:0|f|F|false|FALSE|False)$/;

/**
 * Rewrites Go-style flags (`-diff`, `-cc a,b`, `-topic=x`, `--r x`, `-wip=false`) into the spelling that commander
 * knows. Values are joined to their flag, so that none is ever taken for a flag itself.
 */
export function translateGoFlags(args: string[], shapes: readonly FlagShape[]): string[] {
  const named: Lookup = (name) => shapes.find((shape) => shape.long === `--${name}` || shape.short === `-${name}`);
  const queue = [...args];
  let translated: string[] = [];
  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    if (arg === '--') return [...translated, arg, ...queue];
    const [, name = '', inline] = /^--?([^-=][^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
    const shape = named(name);
    const cluster = shape ? undefined : splitCluster(arg, named);
    if (cluster) queue.unshift(...cluster);
    // With two dashes, commander reports the whole word and suggests a flag, instead of reading it letter by letter.
    else if (!shape) translated.push(arg.replace(/^-(?=[^-=][^=])/, '--'));
    else if (shape.required) translated.push(withValue(spellingOf(shape), inline ?? queue.shift()));
    else translated = withSwitch(translated, spellingOf(shape), name, inline);
  }
  return translated;
}

function withValue(flag: string, value: string | undefined): string {
  return value === undefined ? flag : `${flag}=${value}`;
}

function withSwitch(earlier: string[], flag: string, name: string, value = 'true'): string[] {
  if (TRUE.test(value)) return [...earlier, flag];
  if (FALSE.test(value)) return earlier.filter((word) => word !== flag);
  if (name === 'v' && /^\d$/.test(value)) return [...earlier, ...Array<string>(Number(value)).fill(flag)];
  throw usageError(`-${name} takes true or false, not '${value}'`);
}

/** `-aq`, `-am text` and `-m"two words"`, as git users type them. A plain word such as `-rebase` is not split. */
function splitCluster(arg: string, named: Lookup): string[] | undefined {
  if (!/^-[a-zA-Z]./s.test(arg)) return undefined;
  const parts: string[] = [];
  for (let at = 1; at < arg.length; at++) {
    const shape = named(arg.charAt(at));
    if (!shape) return undefined;
    parts.push(`-${arg.charAt(at)}`);
    const rest = arg.slice(at + 1);
    if (shape.required && rest) return /^[\w-]+(?:=|$)/.test(rest) ? undefined : [...parts, rest];
  }
  return parts;
}
