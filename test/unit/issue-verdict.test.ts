import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changesLinkedIn } from '../../src/checks/issue/linked-changes.ts';
import { ownWords } from '../../src/checks/issue/prose.ts';
import { maintainerRemarks } from '../../src/checks/issue/remarks.ts';
import { consensus } from '../../src/checks/issue/rules/consensus.ts';
import { turnsOf } from '../../src/checks/issue/speakers.ts';
import { judgeIssue } from '../../src/checks/issue/verdict.ts';
import { issuesNamedIn } from '../../src/model/issue-ref.ts';

const ASSOCIATIONS = { member: 'MEMBER', gabyhelp: 'MEMBER', hidden: 'CONTRIBUTOR' };

/** "reporter| text" is by that login; without one it is a member's. */
function post(text, at) {
  const [, author = 'member', body] = /^(?:(\w+)\| )?(.*)$/s.exec(text);
  return { author, association: ASSOCIATIONS[author] ?? 'NONE', fromApp: false, body, url: `post/${at}`, date: '' };
}

function thread(comments, { repo = 'golang/go', opening = 'reporter| It breaks.', ...rest } = {}) {
  return {
    ...{ ref: { repo, number: 1 }, title: 'os: it breaks', url: 'issue', open: true, labels: [], assignees: [] },
    ...{ locked: false, opening: post(opening, 'top'), comments: comments.map(post), commentsLeftOut: 0, ...rest },
  };
}

const verdictOf = (comments, shape?, customs?) => judgeIssue(thread(comments, shape), customs).verdict;
const notice = (anchor) => `This proposal is **[so](https://go.dev/s/proposal-status#${anchor})**.`;

describe("on an open issue, a maintainer's words", () => {
  test.each([
    ['agreed', 'CLs welcome.'],
    ['agreed', 'Want to send a CL?'],
    ['agreed', "If you'd like to, feel free to send a patch."],
    ['agreed', 'I’d be happy to review a fix.'],
    ['agreed', 'This is a bug.'],
    ['agreed', "I wasn't sure, but let's do it."],
    ['undecided', "I wouldn't say that patches are welcome."],
    ['undecided', 'Should we fix this?'],
    ['undecided', 'Maybe we should fix this.'],
    ['undecided', 'If it is faster, we would accept a patch.'],
    ['undecided', 'Go ahead, but only after the owner has replied.'],
    ['undecided', 'Sounds good, but this needs a proposal.'],
    ['undecided', 'Seems reasonable, though the output would grow.'],
    ['undecided', 'Please take it up with the vendor.'],
    ['undecided', 'Feel free to send a CL as a prototype.'],
    ['undecided', 'Go ahead and file an issue with them.'],
    ['undecided', '> PRs welcome\n\nWhere is that from?'],
    ['undecided', '```\nPRs welcome\n```\n<!-- go ahead -->'],
    ['undecided', 'The README has "patches are welcome" in it. ~~Go ahead.~~'],
    ['undecided', 'This is not a duplicate of #12.'],
    ['undecided', 'This may be a duplicate of #12.'],
    ['undecided', 'This is partly fixed by CL 1234.'],
    ['undecided', "We won't fix this in the current release."],
    ['declined', 'Working as intended.'],
    ['declined', 'We have decided not to add it.'],
    ['duplicate', 'Duplicate of https://github.com/golang/go/issues/12.'],
    ['already-fixed', 'This was fixed by [CL 1234](https://go.dev/cl/1234).'],
  ])('mean %s: %j', (verdict, words) => expect(verdictOf([words])).toBe(verdict));
});

const closed = { open: false };
const proposal = { labels: ['Proposal'] };
const accepted = { labels: ['Proposal', 'Proposal-Accepted', 'Proposal-FinalCommentPeriod'] };
const needsFix = { labels: ['NeedsFix'] };

test.each([
  ['NeedsFix', 'agreed', [], needsFix],
  ['help wanted alone in Go', 'undecided', [], { labels: ['help wanted'] }],
  ['help wanted elsewhere', 'agreed', [], { labels: ['Help-Wanted'], repo: 'kubernetes/website' }],
  ['P2 in Bazel', 'agreed', [], { labels: ['P2'], repo: 'bazelbuild/bazel' }],
  ['P2 in Dart', 'undecided', [], { labels: ['P2'], repo: 'dart-lang/sdk' }],
  ['labels at odds', 'undecided', [], { labels: ['NeedsFix', 'WaitingForInfo'] }],
  ['a label that the reporter asked for', 'undecided', ['reporter| @gopherbot add NeedsFix'], needsFix],
  ['a label that a member asked for', 'agreed', ['@gopherbot add NeedsFix'], needsFix],
  ['an invitation before triage', 'agreed', ['PRs welcome.'], { labels: ['NeedsInvestigation'] }],
  ['praise before triage', 'undecided', ['Seems reasonable.'], { labels: ['NeedsInvestigation'] }],
  ['an invitation under NeedsDecision', 'undecided', ['PRs welcome.'], { labels: ['NeedsDecision'] }],
  ["an outsider's yes", 'undecided', ['visitor| Go ahead, PRs welcome!'], {}],
  ["a bot's yes", 'undecided', ['gabyhelp| Go ahead, PRs welcome!'], {}],
  ['yes to an offer', 'agreed', ['visitor| May I work on this?', 'Sure.'], {}],
  ['yes to something else', 'undecided', ['visitor| I will get the logs.', 'Sounds good.'], {}],
  ["a member's own task", 'agreed', [], { opening: 'The error should name the file.' }],
  ["a member's musing", 'undecided', [], { opening: 'Perhaps the error should name the file.' }],
  ['yes, then wait', 'undecided', ['Go ahead.', 'Please hold off.'], needsFix],
  ['yes, then no', 'declined', ['Go ahead.', "We won't do this after all."], needsFix],
  ['no, then more talk under NeedsFix', 'undecided', ["We won't change it.", 'Here is the trace.'], needsFix],
  ['no, then yes', 'agreed', ['Not a bug.', 'You have convinced me; please send a CL.'], {}],
  ['a fix that did not hold', 'agreed', ['Fixed in CL 1234.', 'visitor| It still happens.'], needsFix],
  ['reopened in silence', 'agreed', ['Dup of #12.'], { ...needsFix, stateReason: 'reopened' }],
  ["one member's yes to a proposal", 'undecided', ["Let's do it."], proposal],
  ["one member's no to a proposal", 'undecided', ['That is out of scope.'], proposal],
  ['a likely accept', 'undecided', [notice('likely-accept')], proposal],
  ['an acceptance', 'agreed', [notice('likely-accept'), notice('accepted')], proposal],
  ['no change after a likely accept', 'agreed', [notice('likely-accept'), 'No change in consensus.'], proposal],
  ['no change after a likely decline', 'declined', [notice('likely-decline'), 'No change in consensus.'], proposal],
  ["an outsider's copy of a notice", 'undecided', [`visitor| ${notice('accepted')}`], proposal],
  ['doubts before the accepted label', 'agreed', ["We won't add this.", notice('active')], accepted],
  ['acceptance by a hidden member', 'agreed', ["We won't add this.", `hidden| ${notice('accepted')}`], accepted],
  ['a hold after acceptance', 'undecided', [notice('accepted'), notice('hold')], accepted],
  ['an acceptance taken back', 'declined', [notice('accepted'), 'I am retracting this proposal.'], accepted],
  ['closed as not planned', 'declined', [], { ...closed, ...needsFix, stateReason: 'not_planned' }],
  ['not planned, as a duplicate', 'duplicate', ['Duplicate of #12'], { ...closed, stateReason: 'not_planned' }],
  ['closed as a duplicate', 'duplicate', [], { ...closed, stateReason: 'duplicate' }],
  ['closed with a pointer elsewhere', 'duplicate', ['You want #12.'], closed],
  ['closed with NeedsFix', 'already-fixed', [], { ...closed, ...needsFix }],
  ['completed, but refused', 'declined', ['hidden| So sorry.', 'By design.'], { ...closed, stateReason: 'completed' }],
  ['a proposal closed unaccepted', 'declined', ['Good idea.'], { ...closed, ...proposal, stateReason: 'completed' }],
  ['a proposal closed after acceptance', 'already-fixed', [notice('accepted')], { ...closed, ...accepted }],
  ['a proposal that repeats another', 'duplicate', [notice('declined-as-duplicate')], { ...closed, ...proposal }],
  ['a backport closed unapproved', 'declined', [], { ...closed, title: 'os: it breaks [1.22 backport]' }],
  ['fixed, but not backported', 'already-fixed', ['Fixed at tip.', "We won't take it in a point release."], closed],
  ["the reporter's own mistake", 'declined', ['reporter| Never mind, that was on my end.'], closed],
  ['timed out', 'declined', ['gopherbot| Timed out in state WaitingForInfo. Closing.'], closed],
  ['an accepted Rust proposal', 'agreed', [], { ...closed, repo: 'rust-lang/rust', labels: ['major-change-accepted'] }],
])('%s is %s', (_, verdict, comments, shape) => expect(verdictOf(comments, shape)).toBe(verdict));

test("a project's own labels and maintainers come first", () => {
  expect(verdictOf([], needsFix, { labels: { undecided: ['needs-fix'] } })).toBe('undecided');
  expect(verdictOf(['hidden| Go ahead.'])).toBe('undecided');
  expect(verdictOf(['hidden| Go ahead.'], {}, { maintainers: ['hidden'] })).toBe('agreed');
});

test('the evidence quotes the deciding sentence and links to its comment', () => {
  const { evidence } = judgeIssue(thread(['Thanks.', 'I see it too. Please send\na CL.']));
  expect(evidence).toEqual([{ text: 'Please send a CL.', url: 'post/1', author: 'member', date: '' }]);
});

test('changes are listed once, less culprits, quotations and lists of similar ones', () => {
  const comments = [
    'I bisected it to CL 100.',
    'gabyhelp| Related: https://go.dev/cl/200',
    'visitor| I sent CL 300 and https://github.com/golang/go/pull/400.',
    'gopherbot| Change https://go.dev/cl/300 mentions this issue: `os: mend what CL 100 broke`',
    '> see https://go.dev/cl/500\n\nTry https://review.example.com/c/a/b/+/600/2.',
  ];
  expect(changesLinkedIn(turnsOf(thread(comments), [])).map(({ name, url, subject }) => [name, url, subject])).toEqual([
    ['CL 300', 'https://go.dev/cl/300', 'os: mend what CL 100 broke'],
    ['PR 400', 'https://github.com/golang/go/pull/400', undefined],
    ['CL 600', 'https://review.example.com/c/a/b/+/600', undefined],
  ]);
});

test("remarks are the maintainers' own words, less routing", () => {
  const turns = turnsOf(thread(['cc @a @b', 'visitor| +1', '> why?\n\nKeep the old name.\n/cc @a']), []);
  expect(maintainerRemarks(turns).map(({ text }) => text)).toEqual(['Keep the old name.']);
});

test('the examples of the rule hold', () => {
  const problems = (message, shape) => {
    const standing = { kind: 'issue', open: shape.open ?? true, judgement: judgeIssue(thread([], shape)) };
    return consensus.check({ mention: issuesNamedIn(message)[0], name: 'a/b#1', standing, pending: true });
  };
  expect(problems(consensus.bad, { ...closed, stateReason: 'not_planned' })).toHaveLength(1);
  expect(problems(consensus.good, needsFix)).toEqual([]);
});

describe('whatever is written', () => {
  const pieces = ['Go ahead. ', 'PRs welcome', ' not ', '? ', '\n', '\r\n', '> ', '`', '"', '<!--', '#12', 'Fixed. '];
  const text = fc.string({ unit: fc.constantFrom(...pieces, ' but ', '[', '](', ')', '~~', notice('accepted')) });

  test('outsiders and bots alone never make an issue agreed', () => {
    const comments = fc.array(fc.tuple(fc.constantFrom('visitor', 'reporter', 'gabyhelp'), text));
    const property = fc.property(comments, fc.boolean(), (all, open) => {
      const posts = all.map(([by, body]) => `${by}| ${body}`);
      return verdictOf(posts, { open }) !== 'agreed';
    });
    fc.assert(property, { seed: 1 });
  });

  test('quoted or fenced, it is not the author’s own', () => {
    const property = fc.property(text, (body) => {
      expect(ownWords(body.replace(/^/gm, '> '))).toBe('');
      expect(ownWords(`~~~\n${body.replaceAll('~', '')}\n~~~`)).toBe('');
    });
    fc.assert(property, { seed: 1 });
  });

  test('there is evidence for the verdict', () => {
    const property = fc.property(fc.array(text), fc.boolean(), (comments, open) => {
      return judgeIssue(thread(comments, { open })).evidence.length > 0;
    });
    fc.assert(property, { seed: 1 });
  });
});
