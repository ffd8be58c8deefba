// From a comment's Markdown to what its author says in their own voice.

/** A longer one is a log or a table, and only its start is read. */
const SENTENCE_LENGTH = 500;
const LINE_LENGTH = 5000;
export const CODE = '[code]';

const HIDDEN = /(?<!`)<!--.*?(?:-->|$)|(?<!`)<blockquote>.*?(?:<\/blockquote>|$)/gs;
const FENCED = /^ {0,9}(```|~~~)(?!.*```)[\s\S]*?(?:^ {0,9}\1.*|(?![\s\S]))/gm;
const INDENTED = /(?<=^|\n\n)(?:(?:\t| {4}).*\n?)+/g;
const QUOTED = /^(?:[ \t]{0,9}>.*|On .{5,200}\swrote:)$/gm;
/** A blank line, or the start of a list item, a heading, a table row or a command to a bot. */
const PARAGRAPH_BREAK = /\n[ \t]*\n|\n(?= {0,3}(?:[-*+] |\d{1,3}[.)] |#{1,6} |\/[a-z]|cc\b|\|))/i;

/** A paragraph a line, with links spelled out. Quotations and hidden text are left out, and code is only marked. */
export function ownWords(markdown: string): string {
  return markdown
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(FENCED, `\n${CODE}\n`)
    .replace(HIDDEN, '')
    .replace(QUOTED, '')
    .replace(INDENTED, `${CODE}\n\n`)
    .split(PARAGRAPH_BREAK)
    .map((paragraph) =>
      paragraph
        .slice(0, LINE_LENGTH)
        .replace(/~~[^~]{1,500}~~|!\[[^[\]]{0,200}\]\([^()\s]{1,500}\)|\*\*/g, '')
        .replace(/\[([^[\]]{1,200})\]\(([^()\s]{1,500})\)/g, '$1 ($2)')
        .replace(/\s+/g, ' ')
        .trim(),
    )
    .filter(Boolean)
    .join('\n');
}

export function sentencesOf(words: string): string[] {
  return words
    .split(/\n|(?<=[.!?]["”)]?)(?<!\b(?:e\.g|i\.e|vs|cf)\.) /)
    .map((sentence) => sentence.slice(0, SENTENCE_LENGTH));
}
