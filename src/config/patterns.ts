// Regular expressions from a repository, which anyone may have written. RE2 never backtracks, so the time of a match is
// at most the size of the pattern times the length of the text, and both are limited.
import type { RE2JS } from 're2js';
import { GcrError } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';

export interface Pattern {
  text: string;
  /** Where it was set, for messages. */
  source: string;
  /** Whether the whole of `value` matches. */
  matches(value: string): boolean;
}

interface Stated {
  value: string;
  source: string;
}

function tooLarge(source: string): GcrError {
  return new GcrError(`${source}: this pattern is too large`, {
    why: `A project's patterns may have ${LIMITS.patternCharacters} characters together, and each may come to about ${LIMITS.patternSteps} once its counted repeats are written out.`,
    next: "Shorten it, or write '+' in place of a large count.",
  });
}

function compile(engine: typeof RE2JS, { value, source }: Stated): Pattern {
  let compiled: RE2JS;
  try {
    compiled = engine.compile(value);
  } catch (error) {
    throw new GcrError(`${source}: '${value}' is not a pattern that gcr can use`, {
      why: (error as Error).message,
      next: "Use the syntax of Go's regexp package, which has no lookahead, lookbehind or backreference.",
    });
  }
  if (compiled.programSize() > LIMITS.patternSteps) throw tooLarge(source);
  return { text: value, source, matches: (text) => text.length <= LIMITS.patternInput && compiled.testExact(text) };
}

/** A pattern for each setting that has a value. The engine is loaded only if there is one. */
export async function compilePatterns(settings: (Stated | undefined)[]): Promise<(Pattern | undefined)[]> {
  let characters = 0;
  for (const setting of settings) {
    characters += setting?.value.length ?? 0;
    if (setting && characters > LIMITS.patternCharacters) throw tooLarge(setting.source);
  }
  if (characters === 0) return [];
  const { RE2JS } = await import('re2js');
  return settings.map((setting) => (setting?.value ? compile(RE2JS, setting) : undefined));
}
