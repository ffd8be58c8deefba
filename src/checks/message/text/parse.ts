import type { MessageRequirements } from '../../../config/message-requirements.ts';
import { footerStartOf, type IsStated, kindsOf, type LineKind } from './line-kinds.ts';
import { readsAsStatedTrailer } from './stated-trailers.ts';
import { parseSubject, type SubjectLine } from './subject.ts';

export interface Line {
  text: string;
  kind: LineKind;
  /** Its place in `lines`. */
  index: number;
  /** Offsets in the message; `end` is that of the line break. */
  start: number;
  end: number;
}

/** A message, cut into lines that know what they are. */
export interface ParsedMessage {
  text: string;
  lines: Line[];
  subject: SubjectLine & { line: Line };
  /** Every line below the subject. */
  body: Line[];
  /** The index at which the closing trailers start; past the end when there are none. */
  footerStart: number;
}

export function parseMessage(text: string, stated: MessageRequirements['trailers'] = new Map()): ParsedMessage {
  const isStated: IsStated = (line, afterProse) => readsAsStatedTrailer(line, stated, afterProse);
  const texts = text.replace(/\n$/, '').split('\n');
  const subjectAt = Math.max(
    texts.findIndex((line) => line.trim() !== ''),
    0,
  );
  const footerStart = footerStartOf(texts, isStated);
  const kinds = kindsOf(texts, subjectAt, footerStart, isStated);
  let start = 0;
  const lines = texts.map((content, index): Line => {
    const line = { text: content, kind: kinds[index] ?? 'blank', index, start, end: start + content.length };
    start = line.end + 1;
    return line;
  });
  const line = lines[subjectAt] as Line;
  return {
    text,
    lines,
    subject: { ...parseSubject(line.text), line },
    body: lines.slice(subjectAt + 1),
    footerStart: footerStart > subjectAt ? footerStart : lines.length,
  };
}

/** Runs of neighbouring lines; `joins` says whether a line belongs with the one above. */
export function runsOf(lines: Line[], joins: (above: Line, line: Line) => boolean = () => true): Line[][] {
  const runs: Line[][] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    const above = run?.at(-1);
    if (run && above?.index === line.index - 1 && joins(above, line)) run.push(line);
    else runs.push([line]);
  }
  return runs;
}
