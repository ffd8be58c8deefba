import { eastAsianWidth } from 'get-east-asian-width';

/** The columns that text takes in a terminal: two for a CJK character, none for an accent that combines. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text) {
    if (character === '\t') width += 8 - (width % 8);
    else if (!/[\p{M}\p{Cf}\p{Cc}]/u.test(character)) width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

/** The index of the first character that lies beyond `columns`. */
export function indexBeyond(text: string, columns: number): number {
  let [index, width] = [0, 0];
  for (const character of text) {
    width += widthOf(character);
    if (width > columns) break;
    index += character.length;
  }
  return index;
}
