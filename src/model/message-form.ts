// The text that an editor shows: a message, with help in comment lines and perhaps a diff below a scissors line.

export const SCISSORS = '------------------------ >8 ------------------------';
const NOTICE = 'Lines like this one are left out. An empty message cancels.';
const SPARE_COMMENT_MARKS = [...'#;@!$%^&|:'];

/** The configured mark, unless a line of the text begins with it and would be lost. */
export function commentMarkFor(text: string, configured: string | undefined): string {
  const preferred = configured && configured !== 'auto' ? configured : '#';
  const isFree = (mark: string): boolean => !`\n${text}`.includes(`\n${mark}`);
  return [preferred, ...SPARE_COMMENT_MARKS].find(isFree) ?? preferred;
}

/** As `git stripspace`: no trailing blanks, single blank lines, and one final line end. Empty text stays empty. */
export function stripSpace(text: string): string {
  const lines = text.split('\n').map((line) => line.trimEnd());
  const kept = lines.filter((line, at) => line !== '' || (lines[at - 1] ?? '') !== '').join('\n');
  return kept.trimEnd() && `${kept.trimEnd()}\n`;
}

/** The mark that git used in a file of its own making. Under core.commentChar=auto, its lines show what it chose. */
export function commentMarkIn(text: string, configured = '#'): string {
  if (configured !== 'auto') return configured || '#';
  return (/^([#;@!$%^&|:]) -+ >8 -+$/m.exec(text) ?? /^([#;@!$%^&|:])$/m.exec(text))?.[1] ?? '#';
}

export function aboveScissors(text: string, mark: string): string {
  const cut = `\n${text}`.indexOf(`\n${mark} ${SCISSORS}\n`);
  return cut < 0 ? text : text.slice(0, cut);
}

export function withoutComments(text: string, mark: string): string {
  return text
    .split('\n')
    .filter((line) => !line.startsWith(mark))
    .join('\n');
}

export interface MessageForm {
  text: string;
  mark: string;
  helpLines: string[];
}

export function buildForm(message: string, mark: string, help: string[], diff = ''): MessageForm {
  const lines = help.length > 0 ? [...help, '', NOTICE] : [NOTICE];
  const helpLines = lines.map((line) => `${mark} ${line}`.trimEnd());
  const below = diff && `${mark} ${SCISSORS}\n${mark} Everything below this line is left out.\n${diff}`;
  return { text: `${message.replace(/\n?$/, '\n')}\n${helpLines.join('\n')}\n${below}`, mark, helpLines };
}

/** The message in an edited form, under git's commit.cleanup mode. The help goes in every mode. */
export function readForm(edited: string, { mark, helpLines }: MessageForm, cleanup = 'default'): string {
  const text = aboveScissors(edited, mark);
  if (cleanup === 'default' || cleanup === 'strip') return stripSpace(withoutComments(text, mark));
  const own = text.split('\n').filter((line) => !helpLines.includes(line));
  return cleanup === 'verbatim' ? own.join('\n').replace(/\n\n$/, '\n') : stripSpace(own.join('\n'));
}

/** The message in a saved draft, which is still a form if gcr was killed while the editor was open. */
export function typedTextOf(text: string): string {
  const notice = text.split('\n').find((line) => line.endsWith(` ${NOTICE}`));
  if (!notice) return text;
  const mark = notice.slice(0, -NOTICE.length - 1);
  return stripSpace(withoutComments(aboveScissors(text, mark), mark));
}
