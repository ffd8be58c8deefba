import pc from 'picocolors';
import { widthOf } from '../model/width.ts';

// Styled text carries this unguessable mark in place of ESC. The terminal makes every real control character
// harmless and only then turns marks into escapes, so no renderer has to remember to clean a server's text.
const MARK = `\ufdd0${Math.random().toString(36).slice(2)}`;
const MARKED_STYLE = new RegExp(`${MARK}(\\[\\d+m)`, 'g');

const colors = pc.createColors(true);

function marked(color: (text: string) => string): (text: string) => string {
  const [open, close] = color('|').replaceAll('\x1b', MARK).split('|');
  return (text) => `${open}${text}${close}`;
}

/** Pad text before styling it: the marks have length. */
export const style = {
  bold: marked(colors.bold),
  dim: marked(colors.dim),
  red: marked(colors.red),
  yellow: marked(colors.yellow),
  green: marked(colors.green),
  cyan: marked(colors.cyan),
};

export function styledWidth(text: string): number {
  return widthOf(applyStyles(text, false));
}

export function applyStyles(text: string, colored: boolean): string {
  return text.replace(MARKED_STYLE, colored ? '\x1b$1' : '');
}
