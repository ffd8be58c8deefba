// Completion scripts are written out whole from the command specs, so that pressing Tab never starts Node.
import { shellQuote } from '../model/words.ts';
import type { LoadedCommand } from './command.ts';
import { GLOBAL_OPTIONS, type OptionSpec } from './flags.ts';

export interface Vocabulary {
  commands: LoadedCommand[];
  ruleIds: string[];
}

const BRANCHES = "git for-each-ref --format='%(refname:lstrip=2)' refs/heads 2>/dev/null";
const SHELLS = ['bash', 'zsh', 'fish'];

interface Flag {
  short: string | undefined;
  long: string;
  help: string;
  takesValue: boolean;
  values: readonly string[];
}

function flagsOf({ spec }: LoadedCommand, { ruleIds }: Vocabulary): Flag[] {
  return [...(spec.options ?? []), ...GLOBAL_OPTIONS].map(({ flags, help, choices }: OptionSpec) => ({
    short: /^-(\w),/.exec(flags)?.[1],
    long: /--([\w-]+)/.exec(flags)?.[1] ?? '',
    help,
    takesValue: flags.includes('<'),
    values: choices ?? (flags.includes('<ids>') ? ruleIds : []),
  }));
}

function fixedOperands(name: string, { commands, ruleIds }: Vocabulary): string[] {
  return { help: commands.map((command) => command.name), explain: ruleIds, completion: SHELLS }[name] ?? [];
}

const namesOf = ({ name, alias }: LoadedCommand): string[] => (alias ? [name, alias] : [name]);

function bash(vocabulary: Vocabulary): string {
  const cases = vocabulary.commands.flatMap((command) => {
    const flags = flagsOf(command, vocabulary);
    const operands = command.name === 'change' ? `$(${BRANCHES})` : fixedOperands(command.name, vocabulary).join(' ');
    const values = flags
      .filter((flag) => flag.values.length > 0)
      .map((flag) => `      [[ $prev == --${flag.long} ]] && words='${flag.values.join(' ')}'`);
    return [
      `    ${namesOf(command).join('|')})`,
      `      flags='${flags.map(({ long }) => `--${long}`).join(' ')}'`,
      `      words="${operands}"`,
      ...values,
      '      ;;',
    ];
  });
  return [
    '_gcr() {',
    // biome-ignore lint/suspicious/noTemplateCurlyInString: shell syntax
    '  local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} command=${COMP_WORDS[1]} flags= words= word',
    '  ((COMP_CWORD == 1)) && command=',
    '  case $command in',
    `    '') words='${vocabulary.commands.map(({ name }) => name).join(' ')}' ;;`,
    ...cases,
    '  esac',
    '  [[ $cur == -* ]] && words=$flags',
    '  COMPREPLY=()',
    '  # compgen -W would expand a branch name as shell code.',
    '  for word in $words; do [[ $word == "$cur"* ]] && COMPREPLY+=("$word"); done',
    '  return 0',
    '}',
    'complete -o default -F _gcr gcr',
  ].join('\n');
}

function zsh(vocabulary: Vocabulary): string {
  const cases = vocabulary.commands.map((command) => {
    const specs = flagsOf(command, vocabulary).flatMap(({ short, long, help, takesValue, values }) => {
      const value = takesValue ? `:value:${values.length > 0 ? `(${values.join(' ')})` : '_files'}` : '';
      return [...(short ? [`-${short}`] : []), `--${long}`].map(
        (flag) => `${flag}[${help.replace(/[[\]:]/g, '\\$&')}]${value}`,
      );
    });
    const operands = fixedOperands(command.name, vocabulary);
    const action =
      command.name === 'change' ? '_gcr_branches' : operands.length > 0 ? `(${operands.join(' ')})` : '_files';
    return `    ${namesOf(command).join('|')}) _arguments ${[...specs, `*:argument:${action}`].map(shellQuote).join(' ')} ;;`;
  });
  return [
    '#compdef gcr',
    `_gcr_branches() { compadd -- \${(f)"$(${BRANCHES})"} }`,
    '_gcr() {',
    `  local -a known=(${vocabulary.commands.map(({ name, summary }) => shellQuote(`${name}:${summary}`)).join(' ')})`,
    '  if ((CURRENT == 2)); then _describe command known; return; fi',
    '  shift words; ((CURRENT--))',
    '  case $words[1] in',
    ...cases,
    '  esac',
    '}',
    'if [[ $funcstack[1] == _gcr ]]; then _gcr "$@"; else compdef _gcr gcr; fi',
  ].join('\n');
}

function fish(vocabulary: Vocabulary): string {
  const quote = (text: string): string => `'${text.replace(/[\\']/g, '\\$&')}'`;
  const lines = vocabulary.commands.flatMap((command) => {
    const when = `complete -c gcr -n '__fish_seen_subcommand_from ${namesOf(command).join(' ')}'`;
    const operands = command.name === 'change' ? `(${BRANCHES})` : fixedOperands(command.name, vocabulary).join(' ');
    return [
      `complete -c gcr -n __fish_use_subcommand -f -a ${command.name} -d ${quote(command.summary)}`,
      ...(operands ? [`${when} -f -a ${quote(operands)}`] : []),
      ...flagsOf(command, vocabulary).map(({ short, long, help, takesValue, values }) => {
        const value = values.length > 0 ? ` -x -a ${quote(values.join(' '))}` : takesValue ? ' -r' : '';
        return `${when}${short ? ` -s ${short}` : ''} -l ${long}${value} -d ${quote(help)}`;
      }),
    ];
  });
  return lines.join('\n');
}

export const COMPLETION_SCRIPTS = new Map(Object.entries({ bash, zsh, fish }));
