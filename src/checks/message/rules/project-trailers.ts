import type { TrailerRequirement } from '../../../config/message-requirements.ts';
import type { Problem } from '../../../model/finding.ts';
import { isGerritTrailer } from '../../../model/message.ts';
import type { Rule } from '../../rule.ts';
import { at, GUIDELINES, lastLineOf, type MessageFacts } from '../facts.ts';
import type { Line } from '../text/parse.ts';
import { closingWith, removing } from '../text/rearrange.ts';
import { parseStatedTrailer, type StatedTrailer } from '../text/stated-trailers.ts';

/** gcr itself adds a Change-Id, and message/signed-off sees to sign-offs. Only their patterns are checked here. */
function isCheckedElsewhere(key: string): boolean {
  return isGerritTrailer(`${key}:`);
}

interface Found extends StatedTrailer {
  line: Line;
  /** With the indented lines that continue it. */
  span: Line[];
}

function trailersIn({ body, lines, footerStart, trailers }: MessageFacts): Found[] {
  return body.flatMap((line) => {
    const trailer = (line.kind === 'trailer' || line.index >= footerStart) && parseStatedTrailer(line.text, trailers);
    if (!trailer) return [];
    let end = line.index + 1;
    while (/^\s+\S/.test(lines[end]?.text ?? '')) end++;
    const span = lines.slice(line.index, end);
    const value = [trailer.value, ...span.slice(1).map(({ text }) => text.trim())].join(' ').trim();
    return [{ ...trailer, value, line, span }];
  });
}

/** Text that runs on below a trailer may belong to it, so only a person can move or delete that one. */
function standsAlone({ lines }: MessageFacts, { line, span }: Found): boolean {
  return lines[line.index + span.length]?.kind !== 'prose';
}

function forbidden(facts: MessageFacts, found: Found[]): Problem[] {
  const alone = found.filter((trailer) => standsAlone(facts, trailer));
  const edits = removing(
    facts,
    alone.flatMap(({ span }) => span),
  );
  return found.map((trailer) => ({
    ...at(trailer.line),
    message: `This project does not use the ${trailer.requirement.key} trailer (${trailer.requirement.source}).`,
    hint: 'Delete the line.',
    edits: standsAlone(facts, trailer) ? edits : undefined,
  }));
}

function misplaced(facts: MessageFacts, found: Found[]): Problem[] {
  const strays = found.filter(({ line }) => line.index < facts.footerStart);
  const alone = strays.filter((trailer) => standsAlone(facts, trailer));
  const edits = closingWith(facts, { trailers: alone.flatMap(({ span }) => span) });
  return strays.map((trailer) => ({
    ...at(trailer.line),
    message: `${trailer.requirement.key} is not in the last paragraph, where git and Gerrit look for trailers.`,
    hint: 'Move it there, with no blank line between it and the other trailers.',
    edits: standsAlone(facts, trailer) ? edits : undefined,
  }));
}

function malformed({ requirement: { key, pattern, source }, value, valueStart, line }: Found): Problem[] {
  if (pattern ? pattern.matches(value) : value !== '') return [];
  return [
    {
      ...at(line, valueStart),
      message: `The value of ${key} ${value ? 'does not have the form that this project asks for' : 'is empty'} (${source}).`,
      hint: pattern ? `Make the whole value match ${pattern.text}` : 'Give it a value.',
    },
  ];
}

function missing(facts: MessageFacts, { key, pattern, source }: TrailerRequirement): Problem {
  return {
    ...at(lastLineOf(facts)),
    message: `The message has no ${key} trailer, which this project requires (${source}).`,
    hint: `Add '${key}: VALUE' to the last paragraph${pattern ? `, where VALUE matches ${pattern.text}` : '.'}`,
  };
}

export const projectTrailers: Rule<'message'> = {
  id: 'message/project-trailers',
  reads: 'message',
  levels: { go: 'error', generic: 'error' },
  summary: 'trailers are as the project asks',
  reason:
    'A project can make a trailer required, optional or forbidden, and give a pattern for its value. Its tools read ' +
    "trailers only in the last paragraph. The examples are for 'trailer.Bug: required T\\d+'.",
  bad: 'net/http: fix the idle timeout\n\nBug: T123\n\nThe timer was never reset after a request.',
  good: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request.\n\nBug: T123',
  guideline: GUIDELINES.trailers,
  appliesTo: ({ trailers, subject }) => trailers.size > 0 && subject.text.trim() !== '',
  check(facts) {
    const found = trailersIn(facts);
    const present = new Set(found.map(({ requirement }) => requirement));
    const own = found.filter(({ requirement }) => !isCheckedElsewhere(requirement.key));
    const isAllowed = ({ requirement }: Found): boolean => requirement.presence !== 'forbidden';
    const isDue = ({ key, presence }: TrailerRequirement): boolean =>
      presence === 'required' && facts.messageKind !== 'merge' && !isCheckedElsewhere(key);
    const absent = [...facts.trailers.values()].filter((wanted) => isDue(wanted) && !present.has(wanted));
    return [
      ...forbidden(
        facts,
        own.filter((trailer) => !isAllowed(trailer)),
      ),
      ...misplaced(facts, own.filter(isAllowed)),
      ...found.filter(isAllowed).flatMap(malformed),
      ...absent.map((requirement) => missing(facts, requirement)),
    ];
  },
};
