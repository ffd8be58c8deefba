import type { SubjectLine } from './subject.ts';

const TRIVIAL =
  /\b(?:typos?|spelling|misspell\w*|grammar|comments?|docs?|godoc|document\w*|examples?|links?|readme|gofmt)\b/i;

/** Whether the subject announces a change that needs neither an explanation nor an issue. */
export function isTrivial({ text }: SubjectLine): boolean {
  return TRIVIAL.test(text);
}
