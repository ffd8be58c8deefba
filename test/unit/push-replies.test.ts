import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pushTarget } from '../../src/gerrit/push-options.ts';
import { parsePushReply } from '../../src/gerrit/push-reply.ts';
import { explainRejection } from '../../src/gerrit/rejections.ts';

const text = fc.string({ unit: 'grapheme', maxLength: 30 });

test('the uploads are read back whatever the subjects say', () => {
  const upload = fc.record({
    number: fc.integer({ min: 1, max: 999_999 }),
    isNew: fc.boolean(),
    subject: text.map((subject) => `${subject}x`),
  });
  fc.assert(
    fc.property(fc.array(upload), (uploads) => {
      const url = ({ number }) => `https://example.com/c/a/1/+/${number}`;
      const rows = uploads.map(
        (entry) => `remote:   ${url(entry)} ${entry.subject} [WIP]${entry.isNew ? ' [NEW]' : ''}    \n`,
      );
      const reply = parsePushReply(
        'Done\n',
        `remote: \rremote: Processing changes: done\nremote: SUCCESS  \n${rows.join('')}`,
      );
      expect(reply).toEqual({
        uploads: uploads.map((entry) => ({ url: url(entry), number: entry.number, isNew: entry.isNew })),
        remarks: [],
      });
    }),
    { seed: 6 },
  );
});

test('a rejection is read back whole, over several lines', () => {
  fc.assert(
    fc.property(fc.array(text, { minLength: 1 }), (lines) => {
      const reason = `(a) ${lines.join('\n')} (z)`;
      return (
        parsePushReply(`To url\n!\tHEAD:refs/for/main\t[remote rejected] (${reason})\nDone\n`, '').rejection === reason
      );
    }),
    { seed: 7 },
  );
});

test('no topic, hashtag or note can become another option', () => {
  fc.assert(
    fc.property(text, text, text, (topic, hashtag, note) => {
      const { ref, options } = pushTarget(
        'main',
        { reviewers: [], cc: [], labels: [], hashtags: [hashtag], topic: `t${topic}`, note: `n${note}` },
        false,
      );
      const all = [...(ref.split('%')[1]?.split(',') ?? []), ...options];
      const sent = Object.fromEntries(
        all.map((option) => [option.split('=')[0], option.slice(option.indexOf('=') + 1)]),
      );
      expect({ ...sent, m: decodeURIComponent(sent.m.replace(/[_+]/g, ' ')) }).toEqual({
        topic: `t${topic}`,
        hashtag,
        m: `n${note}`,
      });
    }),
    { seed: 8, numRuns: 300 },
  );
});

// Refusals that a test server cannot be made to give; the others are in test/server.
test.each([
  ['receive-pack not permitted on this server', /does not let you push/],
  ['One or more refs/for/ names blocks change upload', /blocks all uploads/],
  ['commit 1a2b3c4: missing subject; Change-Id must be in message footer', /no subject/],
  ['commit 1a2b3c4: missing Change-Id in commit message footer', /no Change-Id/],
  ['commit 1a2b3c4: multiple Change-Id lines in message footer', /more than one/],
  ['commit 1a2b3c4: invalid Change-Id line format in message footer', /malformed/],
  ['Change-Id in message footer does not match Change-Id of target change', /being updated/],
  ['you are not allowed to upload merges', /merge commits/],
  ["pushing merge commit c by e requires 'FORGE_SERVER' permission", /Gerrit itself/],
  ['contains banned commit 1a2b', /banned/],
  ['Exceeding maximum number of files per change (9 > 8)', /too many files/],
  ['commit already exists (in the project): refs/changes/01/1/1', /uploaded before/],
  ['change https://example.com/c/p/+/1 closed', /merged or abandoned/],
  ['same Change-Id in multiple changes.\nSquash', /same Change-Id/],
  ['I123 has duplicates', /several changes/],
  ['branch x not found', /does not exist/],
  ['no common ancestry', /no history/],
  ['implicit merges detected', /another branch/],
  ["Pushing merges in commit chains with 'all not in target' is not allowed,", /needs a base/],
  ['the number of pushed changes in a batch exceeds the max limit 5', /too many changes/],
  ['prohibited by Gerrit: project state does not permit write', /read-only/],
  ['prohibited by Gerrit: not permitted: update', /straight to a branch/],
  ['cannot add patch set to 7.', /add a patch set/],
  ['only users with Toggle-Wip-State permission can modify Work-in-Progress', /work in progress/],
  ['private changes are disabled', /an option/],
  ['topic length exceeds the limit (2048)', /value/],
  ['cannot combine normal pushes and magic pushes', /another ref/],
  ['error during submit', /merged at once/],
  ['change 7 not found', /server failed/],
  ['internal error', /server failed/],
])('%j has a cause and a way on', (said, cause) => {
  expect(explainRejection(said)).toMatchObject({ message: expect.stringMatching(cause), next: [expect.any(String)] });
});
