export interface ChangeRef {
  number: number;
  patchSet?: number;
  /** Known when a full Gerrit URL was pasted. */
  project?: string;
}

const NUMBERS = '([1-9]\\d{0,8})(?:/([1-9]\\d{0,8})(?![\\d.]))?';

const IN_URL = [
  new RegExp(`/c/(?<project>.{1,500}?)/\\+/${NUMBERS}(?:[/?#]|$)`),
  new RegExp(`/(?:cl|c|pull)/${NUMBERS}(?:[/?#]|$)`),
  new RegExp(`^https?://[^/]+(?:/r)?/${NUMBERS}/?$`),
];

const TYPED = [
  new RegExp(`^(?:cl[/ ]?|#|(?:refs/)?changes/\\d\\d/)?${NUMBERS}$`, 'i'),
  /^([1-9]\d{0,8}),([1-9]\d{0,8})$/,
];

/** `123`, `123/4`, `123,4`, `cl/123`, a patch set's ref, or the URL of a change or of a pull request. */
export function parseChangeRef(text: string): ChangeRef | undefined {
  if (text.length > 2000) return undefined;
  const isUrl = /^(?:https?:\/\/|go\.dev\/|golang\.org\/)/.test(text);
  const patterns = isUrl ? IN_URL : TYPED;
  const match = patterns.map((pattern) => pattern.exec(text)).find(Boolean);
  if (!match) return undefined;
  const [number, patchSet] = match.slice(-2);
  const project = match.groups?.project?.replace(/%2F/gi, '/');
  return { number: Number(number), patchSet: patchSet ? Number(patchSet) : undefined, project };
}
