// Regular expressions from a repository, which anyone may have written. RE2 never backtracks, so the time of a match is
// at most the size of the pattern times the length of the text. Both are limited, as is the time of all matches.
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

function tooSlow(source: string): GcrError {
  return new GcrError(`${source}: this pattern takes too long`, {
    why: `A project's patterns may run for ${LIMITS.patternSeconds} seconds together.`,
    next: "Write '+' in place of a large count, or check fewer commits at a time.",
  });
}

function compile(engine: typeof RE2JS, { value, source }: Stated, clock: { spentMs: number }): Pattern {
  let compiled: RE2JS;
  try {
    compiled = engine.compile(value);
  } catch (error) {
    throw new GcrError(`${source}: '${value}' is not a pattern that gcr can use`, {
      why: (error as Error).message,
      next: [
        "Use the syntax of Go's regexp package, which has no lookahead, lookbehind or backreference.",
        "Until it is mended, '--skip message' lets 'gcr check' and 'gcr mail' go on.",
      ],
    });
  }
  if (compiled.programSize() > LIMITS.patternSteps) throw tooLarge(source);
  const matches = (text: string): boolean => {
    if (text.length > LIMITS.patternInput) return false;
    const start = performance.now();
    const isMatch = compiled.testExact(text);
    clock.spentMs += performance.now() - start;
    if (clock.spentMs > LIMITS.patternSeconds * 1000) throw tooSlow(source);
    return isMatch;
  };
  return { text: value, source, matches };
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
  const clock = { spentMs: 0 };
  return settings.map((setting) => (setting?.value ? compile(RE2JS, setting, clock) : undefined));
}
