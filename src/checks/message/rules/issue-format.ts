import type { Conventions } from '../../../config/profile.ts';
import type { Problem } from '../../../model/finding.ts';
import { isSameRepo } from '../../../model/issue-ref.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, editLine, GUIDELINES, type MessageFacts } from '../facts.ts';
import { type IssueLine, parseIssueLine } from '../text/issue-line.ts';
import type { Line } from '../text/parse.ts';
import { closingWith } from '../text/rearrange.ts';

const BARE_IN_SENTENCE = /(?<=\b(?:fix(?:e[sd])?|close[sd]?|resolve[sd]?|updates?|for|see):? )#\d{1,7}\b/gi;
const CLOSING_IN_SENTENCE =
  /(?<=^|\. |\bThis (?:change |CL )?)(?:fixes|closes|resolves) (?:issue #?|[\w./-]{0,80}#)\d+/i;

function spellingOf({ repo, number, typed }: IssueLine['issues'][number], conventions: Conventions): string {
  const { issueRepo, ownTracker } = conventions;
  // git-codereview's hook writes the long form even where the short one would do.
  if (repo && typed === `${repo}#${number}`) return typed;
  const isHome = ownTracker && (!repo || isSameRepo(repo, issueRepo));
  return `${isHome ? '' : (repo ?? issueRepo ?? '')}#${number}`;
}

function bareNumber({ issueRepo }: Conventions): string {
  return `Outside ${issueRepo}, a bare number points to this repository's mirror, not to the issue tracker.`;
}

function misspelled(line: Line, conventions: Conventions): Problem[] {
  const parsed = parseIssueLine(line.text);
  if (!parsed) return [];
  const { keyword, issues, ending } = parsed;
  const verb = /^for/i.test(keyword) ? 'For' : /^update/i.test(keyword) ? 'Updates' : 'Fixes';
  const spellings = issues.map((issue) => spellingOf(issue, conventions));
  const wrong = issues.find(({ typed }, index) => typed !== spellings[index]);
  if (!wrong && line.text.trimStart().startsWith(`${verb} `)) return [];
  // GitHub follows 'fixes:' or 'Update' all the same, and a bare link that goes astray leaves no issue open.
  const isMild = wrong ? verb !== 'Fixes' && /^#\d/.test(wrong.typed) : !/^(?:close|resolve)/i.test(keyword);
  const mended = `${verb} ${spellings.join(', ')}${ending}`;
  return [
    {
      ...at(line),
      message: /^#\d/.test(wrong?.typed ?? '')
        ? bareNumber(conventions)
        : "Tools and reviewers expect 'Fixes', 'Updates' or 'For', a space, and the issue's number after a #.",
      hint: `Write '${mended}'.`,
      suggestion: mended,
      atMost: isMild ? 'note' : undefined,
      edits: editLine(line, 0, line.text.length, mended),
    },
  ];
}

function inSentence(line: Line, { conventions }: MessageFacts, hasIssueLine: boolean): Problem[] {
  const { issueRepo, ownTracker } = conventions;
  const bare = ownTracker || !issueRepo ? [] : [...line.text.matchAll(BARE_IN_SENTENCE)];
  if (bare[0]) {
    return [
      {
        ...at(line, bare[0].index),
        message: bareNumber(conventions),
        hint: `Write '${issueRepo}${bare[0][0]}'.`,
        atMost: CLOSING_IN_SENTENCE.test(line.text) ? undefined : 'note',
        edits: bare.flatMap(({ index }) => editLine(line, index, index, issueRepo ?? '')),
      },
    ];
  }
  const closing = hasIssueLine || line.kind === 'subject' ? null : CLOSING_IN_SENTENCE.exec(line.text);
  if (!closing) return [];
  return [
    {
      ...at(line, closing.index),
      message: 'The issue that this change fixes is named only inside a paragraph, where it is easily missed.',
      hint: "Give it a 'Fixes' line of its own at the end of the body.",
      atMost: 'note',
    },
  ];
}

/** Tables, scripts and footnotes may follow the issues; sentences and trailers come before and after them. */
function misplaced(facts: MessageFacts, issues: Line[]): Problem | undefined {
  const { body, lines } = facts;
  const lastSentence = body.findLast(({ kind, text }) => kind === 'prose' && !/#\d|^\S+$|^\[?\d\]|^[¹²³]/.test(text));
  const firstTrailer = lines.slice(facts.footerStart).find(({ kind }) => kind === 'trailer');
  const last = issues.at(-1);
  if (!last) return undefined;
  const lastGap = lastSentence && lines.slice(0, lastSentence.index).findLast(({ kind }) => kind === 'blank');
  const isEarly = last.index < (lastGap?.index ?? 0);
  if (!isEarly && last.index < (firstTrailer?.index ?? lines.length)) return undefined;
  return {
    ...at(last),
    message: 'Issues are named at the end of the body, above the trailers, where reviewers look for them.',
    hint: 'Move the line there.',
    edits: closingWith(facts, { issues }),
  };
}

export const issueFormat: Rule<'message'> = {
  id: 'message/issue-format',
  reads: 'message',
  levels: { go: 'warning', generic: 'off' },
  summary: 'issues are named last, as "Fixes #123"',
  reason:
    '"Fixes #123" closes an issue when the change is merged; "Updates #123" and "For #123" only link to it. They ' +
    'stand last, above the trailers. Outside the main repository write golang/go#123.',
  bad: 'net/http: fix the idle timeout\n\nCloses https://github.com/golang/go/issues/12345',
  good: 'net/http: fix the idle timeout\n\nFixes #12345',
  guideline: GUIDELINES.issues,
  appliesTo: allBut('merge'),
  check(facts) {
    const issues = facts.body.filter(({ kind }) => kind === 'issue');
    const problems = facts.lines.flatMap((line) => {
      if (line.kind === 'issue') return misspelled(line, facts.conventions);
      const isOwn = line.kind === 'prose' || (line.kind === 'subject' && facts.messageKind !== 'revert');
      return isOwn ? inSentence(line, facts, issues.length > 0) : [];
    });
    const place = misplaced(facts, issues);
    return place && !problems.some(({ line }) => line === place.line) ? [...problems, place] : problems;
  },
};
