// From a comment's Markdown to the sentences that its author says in their own voice.

/** A longer one is a log or a table, and only its start is read. */
const SENTENCE_LENGTH = 500;
const LINE_LENGTH = 5000;

const FENCE = /^\s{0,9}(```|~~~)/;
const OWN_LINE = /^\s{0,3}(?:[-*+] |\d{1,3}[.)] |#{1,6} |\/[a-z]|\||[—–])/;
const MAIL_QUOTE_HEAD = /^On .{5,200} wrote:$/;

function withoutSpans(text: string, open: string, close: string): string {
  const [first = '', ...rest] = text.split(open);
  return (
    first + rest.map((part) => (part.includes(close) ? part.slice(part.indexOf(close) + close.length) : '')).join('')
  );
}

/** Paragraphs, less quotations, code, hidden text and what is struck out. */
function paragraphsOf(markdown: string): string[] {
  const paragraphs: string[][] = [[]];
  let fence: string | undefined;
  const visible = withoutSpans(withoutSpans(markdown, '<!--', '-->'), '<blockquote>', '</blockquote>');
  for (const raw of visible.split(/\r\n?|\n/)) {
    const line = raw.slice(0, LINE_LENGTH);
    const marker = FENCE.exec(line)?.[1];
    const inCode = fence !== undefined || marker !== undefined;
    if (fence === undefined && marker && !line.trimStart().slice(3).includes('```')) fence = marker;
    else if (marker === fence) fence = undefined;
    const indented = /^(?:\t| {4})/.test(line) && paragraphs.at(-1)?.length === 0;
    const left = inCode || indented || line.trim() === '' || /^\s{0,9}>/.test(line) || MAIL_QUOTE_HEAD.test(line);
    if (left || OWN_LINE.test(line)) paragraphs.push([]);
    if (!left) paragraphs.at(-1)?.push(line.trim());
    if (/^(?:#{1,6} |\/[a-z])/.test(line)) paragraphs.push([]);
  }
  return paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join(' '));
}

/** What the author wrote themselves, a paragraph a line, with links spelled out and emphasis dropped. */
export function ownWords(markdown: string): string {
  return paragraphsOf(markdown)
    .map((paragraph) =>
      paragraph
        .replace(/\s+/g, ' ')
        .replace(/~~[^~]{1,500}~~/g, '')
        .replace(/!\[[^[\]]{0,200}\]\([^()\s]{1,500}\)/g, '')
        .replace(/\[([^[\]]{1,200})\]\(([^()\s]{1,500})\)/g, '$1 ($2)')
        .replaceAll('**', '')
        .trim(),
    )
    .filter(Boolean)
    .join('\n');
}

export function sentencesOf(words: string): string[] {
  return words
    .split(/\n|(?<=[.!?]["”)]?)(?<!\b(?:e\.g|i\.e|vs|cf)\.) /)
    .map((sentence) => sentence.slice(0, SENTENCE_LENGTH))
    .filter((sentence) => /\w/.test(sentence));
}

const SPELLINGS: [RegExp, string][] = [
  [/[‘’]/g, "'"],
  // A phrase in quotation marks is someone else's, but a short one is a name, as in: closing as "not planned".
  [/(?<!\bas )["“][^"“”]{1,300}["”]|`[^`]{1,300}`/g, 'something'],
  [/ ?\(?https?:\/\/\S*\/s\/proposal\S*/g, ''],
  [
    /(?:https?:\/\/)?(?:(?:go\.dev|golang\.org)\/cl\/|[\w.-]{1,80}\/(?:c|[\w.-]{1,80}\/[\w.-]{1,80}\/(?:pull|commit))\/)\S*\w/g,
    '#change',
  ],
  [
    /(?:https?:\/\/)?(?:go\.dev|golang\.org|github\.com\/[\w.-]{1,80}\/[\w.-]{1,80})\/issues?\/\d+\/?(?![#\d])/g,
    '#issue',
  ],
  [/https?:\/\/\S*[\w/]/g, 'link'],
  [
    /\b(?:cls?|prs?|pull request|change|commit|revision) #?(?:\d{3,}|[0-9a-f]{7,40})\b|\b(?=[a-f]*\d)[0-9a-f]{7,40}\b/g,
    '#change',
  ],
  [/(?:\b[\w.-]{1,80}\/[\w.-]{1,80}|\bissue )?#\d+\b|\bissue \d{2,}\b/g, '#issue'],
  [/(#\w+) \(#\w+\)/g, '$1'],
  [/\bwon'?t\b|\bshan't\b/g, 'will not'],
  [/\bcan(?:'t|not)\b/g, 'can not'],
  [/n't\b/g, ' not'],
  [/\blet's\b/g, 'let us'],
  [/\b(it|that|there|here|what|this|he|she|nothing)'s\b/g, '$1 is'],
  [/'m\b/g, ' am'],
  [/'re\b/g, ' are'],
  [/'ve\b/g, ' have'],
  [/'ll\b/g, ' will'],
  [/'d\b/g, ' would'],
  [/our(?=(?:s|ed|ite)?\b)(?<=(?:fav|behavi)our)/g, 'or'],
  [/^(?:[-+] |@[\w-]+[,:]? )+|[*_"“”]/g, ''],
  // Words that add only emphasis.
  [/\b(?:really|actually|definitely|certainly|clearly|indeed|simply|just|quite|very|also|totally|of course),? /g, ''],
];

/** One spelling for each way to write a thing, so that cues stay short. Links become #issue, #change or "link". */
export function plainForm(sentence: string): string {
  return SPELLINGS.reduce((text, [from, to]) => text.replace(from, to), sentence.toLowerCase()).trim();
}
