import type { CheckStatus } from '../model/finding.ts';
import { counted } from '../model/words.ts';
import type { Checkup, Diagnosis } from '../workflows/doctor/doctor.ts';
import { style } from './style.ts';
import { wrap } from './wrap.ts';

const MARKS: Record<CheckStatus, [word: string, color: (text: string) => string]> = {
  passed: ['ok', style.green],
  failed: ['FAIL', style.red],
  warned: ['warn', style.yellow],
  unknown: ['?', style.yellow],
  skipped: ['-', style.dim],
};
const [MARK_WIDTH, ID_WIDTH] = [5, 13];
const INDENT = ' '.repeat(MARK_WIDTH + ID_WIDTH);

function renderItem({ id, status, reason, fix }: Diagnosis, width: number): string {
  const [word, color] = MARKS[status];
  const line = `${color(word.padEnd(MARK_WIDTH))}${id.padEnd(ID_WIDTH)}${wrap(reason, width, INDENT).trimStart()}`;
  if (!fix) return line;
  const label = (status === 'passed' ? 'tip: ' : 'fix: ').padStart(INDENT.length);
  return `${line}\n${style.cyan(label)}${wrap(fix, width, INDENT).trimStart()}`;
}

function summaryOf(items: Diagnosis[]): string {
  const count = (status: CheckStatus): number => items.filter((item) => item.status === status).length;
  if (count('failed') > 0)
    return style.red(`${counted(count('failed'), 'problem')} to fix before you can mail a change.`);
  if (count('unknown') > 0)
    return `No problem was found, but ${counted(count('unknown'), 'thing')} could not be checked.`;
  return style.green('You are ready to mail a change.');
}

/** A paragraph that goes above the checklist. */
export function renderRoutes(routes: Checkup['routes'], width: number): string {
  const lines = routes.map(
    ({ id, value, source }) =>
      `${' '.repeat(MARK_WIDTH)}${id.padEnd(ID_WIDTH)}${wrap(`${value} (${source})`, width, INDENT).trimStart()}\n`,
  );
  return lines.length > 0 ? `${lines.join('')}\n` : '';
}

export function renderChecklist(items: Diagnosis[], width: number): string {
  return [...items.map((item) => renderItem(item, width)), '', summaryOf(items)].join('\n');
}

export function checklistAsJson({ items, routes }: Checkup): object {
  return { version: 1, checks: items, routes };
}
