// The trailers that a project names in its settings.
import type { MessageRequirements, TrailerRequirement } from '../../../config/message-requirements.ts';

type Stated = MessageRequirements['trailers'];

export interface StatedTrailer {
  requirement: TrailerRequirement;
  value: string;
  /** Where the value begins in its line. */
  valueStart: number;
}

/** As in git, the key may be in any letter case, with any spacing around the colon. */
export function parseStatedTrailer(text: string, stated: Stated): StatedTrailer | undefined {
  const [opening = '', key = ''] = /^([A-Za-z0-9-]+)[ \t]*:[ \t]*/.exec(text) ?? [];
  const requirement = stated.get(key.toLowerCase());
  return requirement && { requirement, value: text.slice(opening.length).trimEnd(), valueStart: opening.length };
}

/** Tells 'Bug: T123' and 'Bug: 123' from 'Bug: the timer was never reset', which opens a sentence. */
export function readsAsStatedTrailer(text: string, stated: Stated, afterProse: boolean): boolean {
  const trailer = parseStatedTrailer(text, stated);
  if (!trailer) return false;
  const { requirement, value } = trailer;
  if (requirement.pattern?.matches(value)) return true;
  if (value === '' || (afterProse && !text.startsWith(requirement.key))) return false;
  return value.split(' ', 4).length < 4 || !(afterProse || requirement.pattern);
}
