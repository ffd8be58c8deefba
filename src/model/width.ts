import measure from 'fast-string-truncated-width';

const ELLIPSIS = '...';

/** The columns that text takes in a terminal: two for a CJK character, none for an accent that combines. */
export function widthOf(text: string): number {
  return measure(text).width;
}

/** The index of the first character that lies beyond `columns`. */
export function indexBeyond(text: string, columns: number): number {
  const { index } = measure(text, { limit: columns });
  const splitsPair = /[\udc00-\udfff]/.test(text.charAt(index));
  return splitsPair ? index - 1 : index;
}

/** The text, ending in dots if it had to be cut to fit `columns`. */
export function truncate(text: string, columns: number): string {
  if (indexBeyond(text, columns) === text.length) return text;
  return text.slice(0, indexBeyond(text, Math.max(columns - ELLIPSIS.length, 0))) + ELLIPSIS;
}
