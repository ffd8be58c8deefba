import { usageError } from '../model/errors.ts';

export interface FlagShape {
  short?: string;
  long?: string;
  /** Takes a value. */
  required: boolean;
}

// The spellings that Go's flag package accepts for a boolean.
const TRUE = /^(?:1|t|T|true|TRUE|True)$/;
const FALSE = /^(?:0|f|F|false|FALSE|False)$/;

/**
 * Rewrites Go-style flags (`-diff`, `-cc a,b`, `-topic=x`, `--r x`, `-wip=false`) into the spelling that commander
 * knows. Values are joined to their flag, so that none is ever taken for a flag itself.
 */
export function translateGoFlags(args: string[], shapes: readonly FlagShape[]): string[] {
  const named = (name: string): FlagShape | undefined =>
    shapes.find((shape) => shape.long === `--${name}` || shape.short === `-${name}`);
  const queue = [...args];
  let translated: string[] = [];
  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    if (arg === '--') return [...translated, arg, ...queue];
    const [, name = '', inline] = /^--?([^-=][^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
    const shape = named(name);
    const flag = shape?.long ?? shape?.short;
    if (!shape || !flag) {
      const apart = splitCluster(arg, named);
      if (apart) queue.unshift(...apart);
      // With two dashes, commander reports the whole word and suggests a flag, instead of reading it letter by letter.
      else translated.push(name.length > 1 && !arg.startsWith('--') ? `-${arg}` : arg);
    } else if (shape.required) {
      const value = inline ?? queue.shift();
      translated.push(value === undefined ? flag : `${flag}=${value}`);
    } else if (inline === undefined || TRUE.test(inline)) translated.push(flag);
    else if (FALSE.test(inline)) translated = translated.filter((earlier) => earlier !== flag);
    else if (name === 'v' && /^\d$/.test(inline)) translated.push(...Array<string>(Number(inline)).fill(flag));
    else throw usageError(`-${name} takes true or false, not '${inline}'`);
  }
  return translated;
}

/** `-aq`, `-am text` and `-m"two words"`, as git users type them. A plain word such as `-rebase` is not split. */
function splitCluster(arg: string, named: (name: string) => FlagShape | undefined): string[] | undefined {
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
