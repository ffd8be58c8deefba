import type { CommandSpec } from './command.ts';
import { buildCommand } from './parser.ts';

export function commandHelp(name: string, spec: CommandSpec, width: number): string {
  const command = buildCommand(name, spec).configureHelp({ helpWidth: Math.min(width, 80) });
  const examples = spec.examples.map(([line, meaning]) => `  ${line}\n      ${meaning}`);
  return [command.helpInformation(), 'Examples:', ...examples].join('\n');
}
