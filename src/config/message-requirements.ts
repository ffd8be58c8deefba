// What a project says about its commit messages, in codereview.cfg or git config.
import { GcrError } from '../model/errors.ts';
import { compilePatterns, type Pattern } from './patterns.ts';
import type { Conventions } from './profile.ts';
import type { Setting, Settings } from './settings.ts';

const PRESENCES = ['required', 'forbidden', 'optional'] as const;
export type Presence = (typeof PRESENCES)[number];

const TRAILER_PREFIX = 'trailer.';
const [NARROWEST, WIDEST] = [20, 1000];

export interface TrailerRequirement {
  /** As the project spells it. */
  key: string;
  presence: Presence;
  pattern: Pattern | undefined;
  /** Where it was set, for messages. */
  source: string;
}

export interface MessageRequirements {
  signOff: Presence;
  subjectWidth?: number;
  bodyWidth?: number;
  subjectPattern?: Pattern;
  /** By lower-case key. */
  trailers: ReadonlyMap<string, TrailerRequirement>;
}

function columnsOf(setting: Setting | undefined): number | undefined {
  if (!setting?.value) return undefined;
  const columns = /^\d+$/.test(setting.value) ? Number(setting.value) : 0;
  if (columns >= NARROWEST && columns <= WIDEST) return columns;
  throw new GcrError(`${setting.source}: '${setting.value}' is not a value for ${setting.key}`, {
    next: `Give a number of columns from ${NARROWEST} to ${WIDEST}, as in '${setting.key}: 72'.`,
  });
}

function parseTrailerSetting({
  typedKey,
  value,
  source,
}: Setting): Omit<TrailerRequirement, 'pattern'> & { value: string } {
  // git lowers the case of its keys.
  const key = typedKey.slice(TRAILER_PREFIX.length).replace(/^[a-z]/, (first) => first.toUpperCase());
  if (!/^[A-Za-z0-9][A-Za-z0-9-]*$/.test(key)) {
    throw new GcrError(`${source}: '${key}' cannot be the key of a trailer`, {
      next: "Use letters, digits and hyphens, as in 'trailer.Closes-Bug: optional'.",
    });
  }
  const [word = ''] = value.split(/\s/, 1);
  const presence = PRESENCES.find((choice) => choice === word.toLowerCase());
  if (presence) return { key, presence, source, value: value.slice(word.length).trim() };
  throw new GcrError(`${source}: '${word}' is not a value for trailer.${key}`, {
    next: `Start with one of: ${PRESENCES.join(', ')}. A pattern for the trailer's value may follow.`,
  });
}

export async function loadMessageRequirements(settings: Settings, { isGo }: Conventions): Promise<MessageRequirements> {
  const stated = settings
    .all()
    .filter(({ key, value }) => key.startsWith(TRAILER_PREFIX) && value !== '')
    .map(parseTrailerSetting);
  const [subjectPattern, ...patterns] = await compilePatterns([settings.get('subject-pattern'), ...stated]);
  const trailers = new Map(
    stated.map(({ key, presence, source }, at) => [
      key.toLowerCase(),
      { key, presence, source, pattern: patterns[at] },
    ]),
  );
  const signOff = settings.choice('signoff', PRESENCES) ?? trailers.get('signed-off-by')?.presence;
  return {
    signOff: signOff ?? (isGo ? 'forbidden' : 'optional'),
    subjectWidth: columnsOf(settings.get('subject-width')),
    bodyWidth: columnsOf(settings.get('body-width')),
    subjectPattern,
    trailers,
  };
}
