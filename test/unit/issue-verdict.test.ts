import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changesLinkedIn } from '../../src/checks/issue/linked-changes.ts';
import { findGist, PHRASES } from '../../src/checks/issue/phrases.ts';
import { ownWords } from '../../src/checks/issue/prose.ts';
import { attributePosts, remarksIn } from '../../src/checks/issue/speakers.ts';
import { judgeIssue } from '../../src/checks/issue/verdict.ts';
import { loginsInCodeowners } from '../../src/github/owners.ts';
import { excerptOf, mostUseful } from '../../src/model/remark.ts';

const ASSOCIATIONS = { member: 'MEMBER', gabyhelp: 'MEMBER', hidden: 'CONTRIBUTOR' };
const day = (number) => `2024-01-${String(number).padStart(2, '0')}`;

/** "reporter| text" is by that login; without one it is a member's. Comment 0 is of day 10, the next of day 11. */
function post(text, at) {
  const [, author = 'member', body] = /^(?:(\w+)\| )?(.*)$/s.exec(text);
  const association = ASSOCIATIONS[author] ?? 'NONE';
  return { author, association, fromApp: false, body, url: `post/${at}`, date: day(10 + at) };
}

function thread(comments, { repo = 'golang/go', opening = 'reporter| It breaks.', ...rest } = {}) {
  const usual = { ref: { repo, number: 1 }, url: 'issue', open: true, labels: [] };
  return { ...usual, opening: post(opening, -1), comments: comments.map(post), ...rest };
}

const postsOf = (comments, shape?, maintainers = []) => attributePosts(thread(comments, shape), maintainers);
const judge = (comments, shape?, labels?) => judgeIssue(thread(comments, shape), postsOf(comments, shape), labels);
const notice = (anchor) => `No change in consensus, so **[it is](https://go.dev/s/proposal-status#${anchor})**.`;
const event = (kind, on, rest?) => ({ kind, actor: 'member', date: day(on), ...rest });

const closed = { open: false };
const completed = { open: false, stateReason: 'completed' };
const proposal = { labels: ['Proposal'] };
const accepted = { labels: ['Proposal', 'Proposal-Accepted', 'Proposal-FinalCommentPeriod'] };
const acceptedOn = (on) => ({ ...accepted, events: [event('labeled', on, { label: 'Proposal-Accepted' })] });
const unacceptedOn = (on) => ({ ...proposal, events: [event('unlabeled', on, { label: 'Proposal-Accepted' })] });
const closedOn = (on) => ({ ...completed, events: [event('closed', on)] });
const needsFix = { labels: ['NeedsFix'] };
const fixLabelBy = (actor) => ({ ...needsFix, events: [event('labeled', 20, { label: 'NeedsFix', actor })] });
const wontFix = (...events) => ({ labels: ['wontfix'], stateReason: 'reopened', events });
const announcement = 'gopherbot| Change https://go.dev/cl/300 mentions this issue: `os: mend`';

test.each([
  ['NeedsFix', 'agreed', [], needsFix],
  ['help wanted alone in Go', 'undecided', [], { labels: ['help wanted'] }],
  ['help wanted elsewhere', 'agreed', [], { labels: ['Help-Wanted'], repo: 'kubernetes/website' }],
  ['P2 in Bazel', 'agreed', [], { labels: ['P2'], repo: 'bazelbuild/bazel' }],
  ['P2 in Dart', 'undecided', [], { labels: ['P2'], repo: 'dart-lang/sdk' }],
  ['NeedsFix while waiting', 'undecided', [], { labels: ['NeedsFix', 'WaitingForInfo'] }],
  ['NeedsFix before triage', 'undecided', [], { labels: ['NeedsFix', 'Triage'] }],
  ['a label that the reporter asked for', 'undecided', ['reporter| @gopherbot add NeedsFix'], fixLabelBy('gopherbot')],
  ['that label, set by a person', 'agreed', ['reporter| @gopherbot add NeedsFix'], fixLabelBy('member')],
  ['a label that a member asked for', 'agreed', ['@gopherbot add NeedsFix'], needsFix],
  ["a member's own report", 'undecided', [], { opening: 'We should name the file in the error.' }],
  [
    'a label from before the reopening',
    'undecided',
    [],
    wontFix(event('labeled', 1, { label: 'wontfix' }), event('reopened', 2)),
  ],
  ['a label from after it', 'declined', [], wontFix(event('reopened', 1), event('labeled', 2, { label: 'wontfix' }))],
  ['a likely accept', 'undecided', [notice('likely-accept')], proposal],
  ['an acceptance', 'agreed', [notice('likely-accept'), notice('accepted')], proposal],
  ['a decline, not yet closed', 'declined', [notice('declined')], proposal],
  ['a decline, then reopened', 'undecided', [notice('declined')], { ...proposal, stateReason: 'reopened' }],
  ["an outsider's copy of a notice", 'undecided', [`visitor| ${notice('accepted')}`], proposal],
  ['a quoted notice', 'undecided', [`> ${notice('accepted')}\n\nThat was another issue.`], proposal],
  [
    'a link that explains the process',
    'undecided',
    ['See https://go.dev/s/proposal-status#declined for that.'],
    proposal,
  ],
  [
    "word of another proposal's decline",
    'undecided',
    ['The earlier one was [declined](https://go.dev/s/proposal-status#declined), but this differs.'],
    proposal,
  ],
  ['a hope of acceptance', 'undecided', ['I hope it gets [accepted](https://go.dev/s/proposal-status#accepted).'], {}],
  ['an acceptance whose label was taken off', 'undecided', [notice('accepted')], unacceptedOn(20)],
  ['an acceptance after that', 'agreed', [notice('accepted')], unacceptedOn(5)],
  [
    'declined, reopened and then closed by a commit',
    'already-fixed',
    [notice('declined')],
    { ...completed, labels: ['wontfix'], events: [event('reopened', 15), event('closed', 20, { commit: 'a' })] },
  ],
  ['closed by hand after its change', 'already-fixed', [announcement], { ...closedOn(20), ...needsFix }],
  [
    'a likely decline with a prototype, closed',
    'declined',
    [announcement, notice('likely-decline')],
    { ...completed, ...proposal },
  ],
  ['a warning of a decline', 'undecided', [`Unless it shrinks: ${notice('declined')}`], proposal],
  [
    'a signed notice',
    'agreed',
    ['Accepted: go.dev/s/proposal-status#accepted\n— a for the proposal review group'],
    proposal,
  ],
  ['acceptance by a hidden member', 'agreed', [notice('active'), `hidden| ${notice('accepted')}`], accepted],
  ['a hold after acceptance', 'undecided', [notice('accepted'), notice('hold')], accepted],
  ['back on the agenda after acceptance', 'undecided', [notice('active')], acceptedOn(5)],
  ['accepted after a decline', 'agreed', [notice('declined')], acceptedOn(20)],
  ['closed as not planned', 'declined', ['Fixed in CL 1.'], { ...closed, ...needsFix, stateReason: 'not_planned' }],
  ['not planned, as a duplicate', 'duplicate', ['Duplicate of #12'], { ...closed, stateReason: 'not_planned' }],
  ['closed as a duplicate', 'duplicate', [], { ...closed, stateReason: 'duplicate' }],
  [
    'closed by a commit',
    'already-fixed',
    ['Not a bug.'],
    { ...closed, events: [event('closed', 20, { commit: 'a' })] },
  ],
  ['closed with NeedsFix and a change', 'already-fixed', [announcement], { ...closed, ...needsFix }],
  ['completed, but refused', 'declined', ['hidden| This works as intended.'], completed],
  ['a proposal closed unaccepted', 'declined', ['Good idea.'], { ...completed, ...proposal }],
  [
    'an accepted proposal with a change',
    'already-fixed',
    [notice('accepted'), announcement],
    { ...completed, ...accepted },
  ],
  ['a proposal that repeats another', 'duplicate', [notice('declined-as-duplicate')], { ...closed, ...proposal }],
  ['timed out', 'declined', ['gopherbot| Timed out in state WaitingForInfo. Closing.'], closed],
  ['an accepted Rust proposal', 'agreed', [], { ...closed, repo: 'rust-lang/rust', labels: ['major-change-accepted'] }],
])('%s is %s', (_, verdict, comments, shape) => {
  const judgement = judge(comments, shape);
  expect([judgement.verdict, judgement.guessed]).toEqual([verdict, undefined]);
});

test.each([
  ['silence', [], completed],
  ['a change that only mentions it', [announcement], completed],
  ['NeedsFix and no change', [], { ...completed, ...needsFix }],
  ['a change, and more talk', [announcement, 'That was abandoned.'], { ...closedOn(20), ...needsFix }],
  ['a change for a proposal', ['Just send it.', announcement], { ...completed, ...proposal }],
  [
    'a reopening',
    ['Duplicate of #12', 'reporter| It differs.'],
    { ...completed, events: [event('closed', 10), event('reopened', 11), event('closed', 20)] },
  ],
  ['word of another duplicate', ['#13 is a duplicate of this one.'], closed],
  ['a question', ['Is this a duplicate of #12?'], closed],
  ['a denial', ["It isn't a duplicate of #12, and was not fixed by CL 1."], closed],
  ['a condition', ['Reopen it unless it is fixed at tip.'], closed],
  ["an outsider's opinion", ['visitor| This is not a bug.'], closed],
  ['an early guess', ['Dup of #12.', 'reporter| No.', 'Hm.', 'reporter| Logs.'], closed],
  [
    'talk after the closing',
    ['Hm.', 'visitor| Mine was fixed by a reboot.'],
    { ...closed, events: [event('closed', 10)] },
  ],
  ["a bot's list of other issues", ['gabyhelp| Related Issues\n\n- os: dup of a file is fixed at 3'], closed],
])('closed after %s, the reason is not guessed', (_, comments, shape) => {
  expect(judge(comments, shape)).toMatchObject({ verdict: 'declined', guessed: true });
});

test('a duplicate quotes the comment that names the original', () => {
  const { evidence } = judge(['visitor| Duplicate of #12'], { ...closed, stateReason: 'duplicate' });
  expect(evidence.map(({ text }) => text)).toEqual(['It is closed as duplicate.', 'Duplicate of #12']);
});

test("a project's own labels come first", () => {
  expect(judge([], needsFix, { undecided: ['needs-fix'] }).verdict).toBe('undecided');
});

describe.each(Object.entries(PHRASES))('each phrase for %s', (gist, phrases) => {
  test.each(phrases.map(([, example], at) => [example, at]))('is the one that finds %j', (example, at) => {
    expect(findGist(`Thanks. ${example}`, [gist])).toEqual({ gist, sentence: example });
    expect(phrases.flatMap(([pattern], index) => (pattern.test(example.toLowerCase()) ? [index] : []))).toEqual([at]);
  });
});

test("the hint is the maintainers' latest plain word, unless a label came later", () => {
  const [yes, no] = ['Please send a CL.', 'It is not worth it.'];
  expect(judge([no, `I see. ${yes}`, `visitor| ${no}`]).hint).toEqual({
    kind: 'invitation',
    text: yes,
    url: 'post/1',
    author: 'member',
    date: day(11),
  });
  expect(judge([yes, no], needsFix)).toMatchObject({ verdict: 'agreed', hint: { kind: 'objection' } });
  expect(judge([no], fixLabelBy('member')).hint).toBeUndefined();
  expect(judge(['If it is faster please send a CL.']).hint).toBeUndefined();
});

test.each([
  ['labelling it', 'maintainer', 'hidden', 'labeled'],
  ['closing it', 'maintainer', 'visitor', 'closed'],
  ['giving their own a milestone', 'maintainer', 'reporter', 'milestoned'],
  ['the labels of a template', 'other', 'reporter', 'labeled'],
  ['closing their own', 'other', 'reporter', 'closed'],
  ['labelling it', 'bot', 'TriageBot', 'labeled'],
])('%s shows the role %s', (_, role, actor, kind) => {
  expect(postsOf([`${actor}| Hm.`], { events: [event(kind, 1, { actor })] })[1].role).toBe(role);
});

test('CODEOWNERS gives people, not teams, addresses or comments', () => {
  const text = '# ask @nobody\n* @one @acme/team a@example.com\n/docs/@x/\t@Two-2 # and @nobody\r\n';
  expect(loginsInCodeowners(text)).toEqual(['one', 'Two-2']);
});

test('remarks are the own words of maintainers and contributors, less routing', () => {
  const comments = [
    'cc @a @b',
    'visitor| +1',
    '> why?\n\nKeep the old name.\n/cc @a',
    'hidden| Like so:\n```\nx\n```',
    '```\nlog\n```',
  ];
  expect(remarksIn(postsOf(comments, { opening: 'hidden| It breaks.' }))).toMatchObject([
    { text: 'Keep the old name.', role: 'maintainer', approach: 'Keep the old name.' },
    { text: 'Like so: [code]', role: 'contributor', approach: undefined },
  ]);
});

test.each([
  "/cc @a, but I don't think we should do this.",
  'CC is ignored by the linker.',
  'Ping frames are answered elsewhere.',
  '@talbot use a map instead.',
])('%j is more than routing', (text) => {
  expect(remarksIn(postsOf([text, 'Ping.', 'cc: @a']))).toMatchObject([{ text }]);
});

test("a maintainer's filled-in bug form is a remark only if it holds an approach", () => {
  const form = '### Version\n\n1.22\n\n### What did you do?\n\nRan it.\n\n### What did you see instead?\n\nA crash.';
  expect(remarksIn(postsOf([], { opening: form }))).toEqual([]);
  expect(remarksIn(postsOf([], { opening: `${form} We could lock it.` }))).toMatchObject([
    { approach: 'We could lock it.' },
  ]);
});

test('an approach comes first, the last word is kept, and a cut keeps the approach', () => {
  const long = `${'Some history. '.repeat(20)}We should lock it.`;
  const remarks = remarksIn(postsOf(['Thanks.', long, 'Hm.', 'Use a map instead.', 'Any news?']));
  const shown = mostUseful(remarks, 3).map((remark) => excerptOf(remark, 40));
  expect(shown).toEqual(['... Some history. We should lock it.', 'Use a map instead.', 'Any news?']);
});

test('changes are listed once, less culprits, quotations and lists of similar ones', () => {
  const comments = [
    'I bisected it to CL 100.',
    'gabyhelp| Related: https://go.dev/cl/200',
    'visitor| I sent CL 300 and https://github.com/golang/go/pull/400.',
    'gopherbot| Change https://go.dev/cl/300 mentions this issue: `os: mend what CL 100 broke`',
    '> see https://go.dev/cl/500\n\nTry https://review.example.com/c/a/b/+/600/2.',
  ];
  expect(changesLinkedIn(postsOf(comments)).map(({ name, url, subject }) => [name, url, subject])).toEqual([
    ['CL 300', 'https://go.dev/cl/300', 'os: mend what CL 100 broke'],
    ['PR 400', 'https://github.com/golang/go/pull/400', undefined],
    ['CL 600', 'https://review.example.com/c/a/b/+/600', undefined],
  ]);
});

describe('whatever is written', () => {
  const examples = Object.values(PHRASES).flatMap((phrases) => phrases.map(([, example]) => `${example} `));
  const pieces = [...examples, ' not ', '? ', '\n', '\r\n', '> ', '`', '"', '<!--', '[', '](', ')', '~~'];
  const text = fc.string({ unit: fc.constantFrom(...pieces) });

  test('the verdict on an open issue is that of its labels', () => {
    const labels = fc.subarray(['NeedsFix', 'NeedsDecision', 'NeedsInvestigation', 'Proposal', 'Proposal-Accepted']);
    const property = fc.property(fc.array(text), labels, (comments, labels) => {
      expect(judge(comments, { labels }).verdict).toBe(judge([], { labels }).verdict);
    });
    fc.assert(property, { seed: 1 });
  });

  test('quoted or fenced, it is not the author’s own', () => {
    const property = fc.property(text, (body) => {
      expect(ownWords(body.replace(/^/gm, '> '))).toBe('');
      expect(ownWords(`~~~\n${body.replaceAll('~', '')}\n~~~`)).toBe('[code]');
    });
    fc.assert(property, { seed: 1 });
  });

  test('there is evidence for the verdict', () => {
    const property = fc.property(fc.array(text), fc.boolean(), (comments, open) => {
      return judge(comments, { open }).evidence.length > 0;
    });
    fc.assert(property, { seed: 1 });
  });
});
