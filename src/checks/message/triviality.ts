// How much a change does, as its diff shows.
import type { MessageFacts } from './facts.ts';

const DOCUMENT =
  /\.(?:md|rst|adoc)$|(?:^|\/)(?:README|AUTHORS|CONTRIBUT\w+|LICENSE|NEWS)[^/]*$|^docs?\/(?!.*\.go$)|(?:^|\/)(?:doc|example\w*_test)\.go$/;
const TEST_OR_DEPENDENCY = /_test\.\w+$|(?:^|\/)(?:testdata\/|vendor\/|go\.(?:mod|sum)$)|^test\//;
/** A typo may lie in a string or a name, which the diff counts as code. */
const TYPO_LINES = 6;
/** With no diff to read, the subject has to say so itself. */
const ANNOUNCED =
  /\b(?:typos?|grammar|godoc|document\w*|readme|gofmt)\b|\b(?:spelling|comments?|docs?|examples?|links?)$/i;

function linesIn({ paths, changedLines }: MessageFacts, counts: (path: string) => boolean): number | undefined {
  if (paths.length === 0) return undefined;
  const counted = paths.filter(counts);
  if (counted.length === 0) return 0;
  const lines = changedLines();
  return lines && counted.reduce((sum, path) => sum + (lines.get(path) ?? 0), 0);
}

/** Whether the change is only to documents, comments, examples or white space, or mends a typo. */
export function isTrivial(facts: MessageFacts): boolean {
  const { summary } = facts.subject;
  const lines = linesIn(facts, (path) => !DOCUMENT.test(path));
  if (lines === undefined) return ANNOUNCED.test(summary);
  return lines <= (/\btypos?\b/i.test(summary) ? TYPO_LINES : 0);
}

/** The changed lines of code outside tests and dependencies, if the diff is known. */
export function productLines(facts: MessageFacts): number | undefined {
  return linesIn(facts, (path) => !DOCUMENT.test(path) && !TEST_OR_DEPENDENCY.test(path));
}
