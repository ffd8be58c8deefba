import { allChangeIds, isGerritTrailer } from '../../../model/message.ts';
import type { Rule } from '../../rule.ts';
import { at, GUIDELINES } from '../facts.ts';
import { isKnownTrailer } from '../text/line-kinds.ts';
import { closingWith } from '../text/rearrange.ts';
import { parseStatedTrailer } from '../text/stated-trailers.ts';

export const trailers: Rule<'message'> = {
  id: 'message/trailers',
  reads: 'message',
  levels: { go: 'warning', generic: 'warning' },
  summary: 'trailers stand together in the last paragraph',
  reason:
    'Git and Gerrit look for lines such as Change-Id and Co-authored-by only in the last paragraph, and git only ' +
    'if that paragraph is not mostly text.',
  bad: 'net/http: fix the idle timeout\n\nCo-authored-by: Ann <ann@example.com>\n\nThe timer was never reset after a request.',
  good: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request.\n\nCo-authored-by: Ann <ann@example.com>',
  guideline: GUIDELINES.trailers,
  check(facts) {
    const { body, lines, footerStart, signOff, text } = facts;
    // Which of several Change-Ids stays is for the server to say, and a forbidden sign-off is to go, not to move.
    const isOwnedElsewhere = (line: string): boolean =>
      (severalIds && /^Change-Id:/i.test(line)) || (signOff === 'forbidden' && /^Signed-off-by:/i.test(line));
    const severalIds = allChangeIds(text).length > 1;
    const isStated = (line: string): boolean => parseStatedTrailer(line, facts.trailers) !== undefined;
    const known = body.filter((line) => line.kind === 'trailer' && (isKnownTrailer(line.text) || isStated(line.text)));
    // message/project-trailers moves the project's own.
    const strays = known.filter(
      (line) =>
        line.index < footerStart &&
        !isOwnedElsewhere(line.text) &&
        (isGerritTrailer(line.text) || !isStated(line.text)),
    );
    const [stray] = strays;
    if (stray) {
      return [
        {
          ...at(stray),
          message: `${stray.text.split(':')[0]} is not in the last paragraph, where git and Gerrit look for trailers.`,
          hint: 'Move it to the end of the message.',
          edits: closingWith(facts, { trailers: strays }),
        },
      ];
    }
    const footer = lines.slice(footerStart).filter(({ kind }) => kind !== 'blank' && kind !== 'issue');
    // Text between two trailers continues the first, as a long "Test:" often does.
    const intruder = [footer[0], footer.at(-1)].find((line) => line && line.kind !== 'trailer');
    if (!intruder || !known.some((line) => line.index >= footerStart && !isOwnedElsewhere(line.text))) return [];
    return [
      {
        ...at(intruder),
        message: 'This text shares a paragraph with the trailers, which can hide them from git.',
        hint: 'Put the trailers last, with a blank line above them.',
        edits: closingWith(facts, {}),
      },
    ];
  },
};
