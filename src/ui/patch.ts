import { style } from './style.ts';

function colored(line: string): string {
  if (/^(?:diff --git |--- |\+\+\+ )/.test(line)) return style.bold(line);
  if (line.startsWith('@@')) return style.cyan(line);
  if (line.startsWith('+')) return style.green(line);
  return line.startsWith('-') ? style.red(line) : line;
}

export function renderPatch(patch: string): string {
  return patch.replace(/\n$/, '').split('\n').map(colored).join('\n');
}
