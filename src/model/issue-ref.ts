import { usageError } from './errors.ts';

/** An issue on GitHub. */
export interface IssueRef {
  /** owner/name */
  repo: string;
  number: number;
}

/** An issue that a commit message says it fixes or updates. */
export interface IssueMention {
  /** Undefined for a bare number, which means the project's tracker. */
  repo: string | undefined;
  number: number;
  /** Whether merging the commit closes the issue. */
  closes: boolean;
  /** Lines and columns count from 1. */
  line: number;
  column: number;
  /** The whole line. */
  excerpt: string;
}

const REPO = String.raw`\w[\w.-]{0,99}/(?!\.{1,2}[/#])[\w.-]{1,100}`;
const NUMBER = String.raw`([1-9]\d{0,9})(?!\w)`;
const GITHUB_URL = String.raw`(?:https?://)?(?:www\.)?github\.com/(${REPO})/(?:issues|pull)/`;
const GO_URL = String.raw`((?:https?://)?(?:go\.dev|golang\.org)/issues?/)`;
const REFERENCE = `(?:${GITHUB_URL}|${GO_URL}|(${REPO})#|issue #?|#)${NUMBER}`;

const TYPED = new RegExp(String.raw`^${REFERENCE}(?:[/?#]\S*)?$`, 'i');
const LISTED = new RegExp(`(?:[,&]? {0,9}(?:and )?)${REFERENCE}`, 'iy');
// GitHub acts on a closing word wherever it stands. The others are everyday words, so they must open a sentence.
const KEYWORD =
  /\b(close[sd]?|fix(?:e[sd])?|resolve[sd]?):?[ \t]{1,9}|(?:^ {0,3}|\. )(?:updates?|for|bug|issue|refs?):?[ \t]{1,9}/gi;
const SCISSORS = /^\S -+ >8 -+$/;

function refOf([, inUrl, goUrl, qualified, number]: RegExpExecArray): Pick<IssueMention, 'repo' | 'number'> {
  return { repo: inUrl ?? qualified ?? (goUrl ? 'golang/go' : undefined), number: Number(number) };
}

/** Reads 123, #123, owner/name#123 or an issue's URL. `tracker` is where a bare number points. */
export function parseIssueRef(typed: string, tracker: string | undefined): IssueRef {
  const match = TYPED.exec(typed.trim().replace(/^(?=\d+$)/, '#'));
  if (!match) {
    throw usageError(
      `'${typed.slice(0, 80)}' does not name a GitHub issue`,
      "Give a number, owner/name#number or the issue's URL, as in 'gcr issue golang/go#12345'.",
    );
  }
  const { repo = tracker, number } = refOf(match);
  if (repo) return { repo, number };
  throw usageError(`gcr does not know which GitHub repository holds issue ${number}`, [
    `Name it, as in 'gcr issue owner/name#${number}'.`,
    "Or add 'issuerepo: owner/name' to codereview.cfg.",
  ]);
}

/** Whether `typed` is meant to name an issue, well or badly, and is not words to search for. */
export function looksLikeIssueRef(typed: string): boolean {
  return /^(?:(?:issue )?#?\d+|\S*#\S*|https?:\/\/\S*|\S+\/(?:issues?|pull)\/\S*)$/i.test(typed.trim());
}

function* mentionsOn(excerpt: string, line: number): Generator<IssueMention> {
  for (const keyword of excerpt.matchAll(KEYWORD)) {
    const closes = keyword[1] !== undefined;
    for (let at = keyword.index + keyword[0].length; ; ) {
      LISTED.lastIndex = at;
      const match = LISTED.exec(excerpt);
      if (!match) break;
      const separator = /^[,&]? *(?:and )?/i.exec(match[0])?.[0] ?? '';
      yield { ...refOf(match), closes, line, column: at + separator.length + 1, excerpt };
      at += match[0].length;
    }
  }
}

/** The issues after Fixes, Updates, For and their like. One that is only mentioned in passing is left out. */
export function issuesNamedIn(message: string): IssueMention[] {
  const lines = message.split('\n');
  const end = lines.findIndex((line) => SCISSORS.test(line));
  return (end < 0 ? lines : lines.slice(0, end)).flatMap((line, index) =>
    /^(?:#|>|\t| {4})/.test(line) ? [] : [...mentionsOn(line, index + 1)],
  );
}

export function isSameRepo(a: string | undefined, b: string | undefined): boolean {
  return a?.toLowerCase() === b?.toLowerCase();
}

/** owner/name#123, or #123 when the issue is in `home`. */
export function spellIssue({ repo, number }: IssueRef, home?: string): string {
  return `${isSameRepo(repo, home) ? '' : repo}#${number}`;
}

export function issueUrl({ repo, number }: IssueRef): string {
  return `https://github.com/${repo}/issues/${number}`;
}
