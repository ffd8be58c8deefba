/** A line that does nothing but name issues, such as "Fixes #1, #2." */
export interface IssueLine {
  keyword: string;
  issues: { repo: string | undefined; number: string; typed: string }[];
  /** A final period, or a remark in brackets. */
  ending: string;
}

const OPENING = /^ {0,3}(fix(?:e[sd])?|close[sd]?|resolve[sd]?|update[sd]?|for)(?: ?: *| +|(?=#))/i;
const REPO = String.raw`[\w.-]+/[\w.-]+`;
const ISSUE = new RegExp(
  [
    '(?:(?:issue|bug)s?:? *)?(?:',
    String.raw`(?:https?://)?(?:www\.)?github\.com/(${REPO})/issues/`,
    String.raw`|((?:https?://)?(?:go\.dev|golang\.org)/issues?/|(?:go/golang|golang|go)#)`,
    `|(${REPO})(?:/issues[/#]| ?#)`,
    String.raw`|# ?|)([1-9]\d{0,6})\b/?`,
  ].join(''),
  'iy',
);

function issueAt(text: string, index: number): IssueLine['issues'][number] | undefined {
  ISSUE.lastIndex = index;
  const [typed, inUrl, goTracker, qualified, number] = ISSUE.exec(text) ?? [];
  return typed && number ? { repo: goTracker ? 'golang/go' : (inUrl ?? qualified), number, typed } : undefined;
}

export function parseIssueLine(text: string): IssueLine | undefined {
  const [opening, keyword] = (text.length < 1000 && OPENING.exec(text)) || [];
  if (!opening || !keyword) return undefined;
  const issues: IssueLine['issues'] = [];
  for (let at = opening.length; ; ) {
    const issue = issueAt(text, at);
    if (!issue) return undefined;
    issues.push(issue);
    at += issue.typed.length;
    const ending = text.slice(at).trimEnd();
    if (/^\.?(?: \([^()]*\)\.?)?$/.test(ending)) return { keyword, issues, ending };
    const separator = /^(?:,? and |, ?| )/.exec(ending)?.[0];
    if (!separator) return undefined;
    at += separator.length;
  }
}
