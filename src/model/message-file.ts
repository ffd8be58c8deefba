import { commentMarkIn, SCISSORS } from './message-form.ts';

/** A message file, as git would read it after the editor closes. */
export interface MessageFile {
  message: string;
  /** For each line of `message`, its number in the file. */
  lineNumbers: number[];
  /** The comments, and everything from the scissors down. */
  aside: string;
}

export function parseMessageFile(text: string, configuredMark?: string): MessageFile {
  const lines = text.replace(/\n$/, '').split('\n');
  const marker = commentMarkIn(text, configuredMark);
  const cut = lines.indexOf(`${marker} ${SCISSORS}`);
  const above = cut < 0 ? lines : lines.slice(0, cut);
  // An editor's file starts or ends with a comment. In any other, "#123" or "# a shell comment" is part of the message.
  const ends = [lines.find((line) => line.trim()), lines.findLast((line) => line.trim())];
  const fromEditor = cut >= 0 || ends.some((line) => line?.startsWith(marker) && !line.charAt(marker.length).trim());
  const isComment = (line: string): boolean => fromEditor && line.startsWith(marker);
  const lineNumbers = above.flatMap((line, at) => (isComment(line) ? [] : [at + 1]));
  const aside = [...above.filter(isComment), ...lines.slice(above.length)];
  return {
    message: `${above.filter((line) => !isComment(line)).join('\n')}\n`,
    lineNumbers,
    aside: aside.length > 0 ? `${aside.join('\n')}\n` : '',
  };
}

/** The file with another message in it. The comments follow it, as in git's template. */
export function withMessage({ aside }: MessageFile, message: string): string {
  return aside ? `${message.trimEnd()}\n\n${aside}` : message;
}
