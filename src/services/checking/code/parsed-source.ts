import { EXCESSES } from '../../../checks/go/limits.ts';
import { isGenerated } from '../../../go/generated.ts';
import { type Outline, outlineOf } from '../../../go/outline.ts';
import { hasChainOver, type Span } from '../../../go/scan.ts';
import type { Finding } from '../../../model/finding.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { Source } from './source.ts';

const EXCERPT_LENGTH = 300;

/** A source that is fit to be judged. */
export interface ParsedSource {
  source: Source;
  file: Outline;
}

/** A string says which limit the file is past. Undefined for a generated file. */
export function readSource(source: Source): Outline | string | undefined {
  const head = source.content.toString('utf8', 0, 10_000);
  const clause = head.search(/^package\s/m);
  if (isGenerated(head, clause < 0 ? undefined : clause)) return undefined;
  if (source.size > LIMITS.sourceBytes) return EXCESSES.size;
  const file = outlineOf(source.content.toString());
  if (file.clause && isGenerated(file.text, file.clause.start)) return undefined;
  if (file.depth > LIMITS.sourceNesting) return EXCESSES.nesting;
  // gofmt's time grows with the square of such a chain's length.
  const isEndless = ({ start, end }: Span): boolean =>
    hasChainOver(file.code.slice(start, end), LIMITS.expressionOperators);
  return file.declarations.some(isEndless) ? EXCESSES.chain : file;
}

/** A finding with no line is about the whole file. */
export function isAnswerable({ isTouched }: Source, { line, causes = [] }: Finding): boolean {
  return line === undefined || isTouched(line) || causes.some(isTouched);
}

export function located({ source, file }: ParsedSource, finding: Finding): Finding {
  const excerpt = finding.excerpt ?? file.lines.textOf(finding.line ?? 1).slice(0, EXCERPT_LENGTH);
  return { ...finding, path: source.shown, excerpt };
}
