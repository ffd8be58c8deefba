import { usageError } from '../model/errors.ts';

/** What a push, or failing that the REST API, should set on the changes. */
export interface ChangeSettings {
  reviewers: string[];
  cc: string[];
  hashtags: string[];
  /** Such as Commit-Queue+1; a bare name means +1. */
  labels: string[];
  topic?: string;
  note?: string;
  wip?: boolean;
  private?: boolean;
}

export interface PushTarget {
  /** refs/for/BRANCH, with the options that are safe in a ref. */
  ref: string;
  /** The rest, each for one `-o`. */
  options: string[];
}

const LABEL = /^([A-Za-z][A-Za-z0-9-]*?)(?:=?([+-]\d{1,3})|=(\d{1,3}))?$/;

export function parseLabel(text: string): { label: string; value: number } {
  const [, label, signed, plain] = (text.length < 200 && LABEL.exec(text)) || [];
  if (label) return { label, value: Number(signed ?? plain ?? 1) };
  throw usageError(`'${text}' is not a vote`, "Write it like '--label Commit-Queue+1'.");
}

/** Gerrit turns `_` and `+` into spaces and then URL-decodes, so only letters and digits may go as they are. */
function encodeNote(note: string): string {
  const encode = (byte: number): string => {
    const character = String.fromCharCode(byte);
    return /[A-Za-z0-9]/.test(character) ? character : `%${byte.toString(16).padStart(2, '0')}`;
  };
  return [...Buffer.from(note)].map(encode).join('');
}

/** Refuses the values that Gerrit cannot take, before anything is done. */
export function validateSettings({ reviewers, cc, hashtags, labels, topic = '' }: ChangeSettings, raw: string[]): void {
  labels.forEach(parseLabel);
  if ([...reviewers, ...cc, ...hashtags, topic, ...raw].some((value) => /\p{Cc}/u.test(value))) {
    throw usageError('a reviewer, topic, hashtag or push option cannot hold a line break or a control character');
  }
  if (topic.includes('"') || topic.length > 2048)
    throw usageError('Gerrit allows no " in a topic, and at most 2048 characters');
}

export function pushTarget(branch: string, settings: ChangeSettings): PushTarget {
  if (branch.includes('%'))
    throw usageError(`Gerrit cannot take changes for '${branch}', since it reads % as the start of options`);
  const votes = settings.labels.map(parseLabel).map(({ label, value }) => `l=${label}${value < 0 ? '' : '+'}${value}`);
  const all = [
    ...settings.reviewers.map((reviewer) => `r=${reviewer}`),
    ...settings.cc.map((reviewer) => `cc=${reviewer}`),
    ...settings.hashtags.map((hashtag) => `hashtag=${hashtag}`),
    ...(settings.topic ? [`topic=${settings.topic}`] : []),
    ...votes,
    ...(settings.wip === undefined ? [] : [settings.wip ? 'wip' : 'ready']),
    ...(settings.private === undefined ? [] : [settings.private ? 'private' : 'remove-private']),
    ...(settings.note ? [`m=${encodeNote(settings.note)}`] : []),
  ];
  // A ref is cut at commas and limited by git; `-o` carries any text, but not every server accepts it.
  const fitsInRef = (option: string): boolean =>
    /^[a-z-]+(?:=[\w@.+-]{1,100})?$/.test(option) && !/\.\.|\.$|\.lock$/.test(option);
  const inRef = all.filter(fitsInRef);
  return {
    ref: `refs/for/${branch}${inRef.length > 0 ? `%${inRef.join(',')}` : ''}`,
    options: all.filter((option) => !fitsInRef(option)),
  };
}
