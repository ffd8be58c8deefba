import { wrap } from '../../src/ui/wrap.ts';

/** A paragraph within 120 columns, with `indent` before every line but the first. */
export function fold(text: string, indent = ''): string {
  return wrap(text, 120, indent).trimStart();
}
