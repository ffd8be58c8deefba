import { sentencesOf } from './prose.ts';
import type { AttributedPost } from './speakers.ts';

/** A Gerrit change or a pull request that a thread points to. */
export interface LinkedChange {
  kind: 'change' | 'pull-request';
  number: number;
  /** "CL 123" or "PR 123". */
  name: string;
  /** Absent when only the number was given. */
  url?: string;
  /** As gopherbot quoted it. */
  subject?: string;
  /** The post that names it. */
  mentionUrl: string;
}

const LINK = new RegExp(
  [
    String.raw`(?:https?://)?\b(?:go\.dev|golang\.org)/cl/(?<go>\d{1,9})`,
    String.raw`https?://[\w.:-]{1,200}(?:/[\w.-]{1,80}){0,2}/(?:#/)?c/(?:[\w./-]{1,200}/\+/)?(?<gerrit>\d{1,9})`,
    String.raw`https://github\.com/[\w.-]{1,100}/[\w.-]{1,100}/pull/(?<pull>\d{1,9})`,
    String.raw`\bCL ?(?<bare>\d{1,9})`,
    String.raw`\b(?:PR|pull request) #?(?<barePull>\d{1,9})`,
  ]
    .map((form) => String.raw`${form}\b`)
    .join('|'),
  'gi',
);
const ANNOUNCEMENT = /\bmentions this issue\b(?:: `([^`]{1,300})`)?/;
/** A change that is named as the cause is no work on the issue. */
const CULPRIT =
  /\b(?:bisect\w*|blame\w*|culprit|caused|introduced|regress\w*|broke|broken by|since|started (?:with|after|failing))\b/i;

function changeOf(match: RegExpMatchArray, mentionUrl: string, subject: string | undefined): LinkedChange {
  const { go, gerrit, pull, bare, barePull } = match.groups ?? {};
  const kind = (pull ?? barePull) ? 'pull-request' : 'change';
  const number = Number(go ?? gerrit ?? pull ?? bare ?? barePull);
  const written = (gerrit ?? pull) ? match[0] : undefined;
  const url = go ? `https://go.dev/cl/${go}` : written;
  return { kind, number, name: `${kind === 'change' ? 'CL' : 'PR'} ${number}`, url, subject, mentionUrl };
}

/** Of bots only the announcements count: others list changes that are merely similar. */
function changesIn({ body, url, role, words }: AttributedPost): LinkedChange[] {
  const announcement = ANNOUNCEMENT.exec(body);
  if ((role === 'bot' && !announcement) || body.search(LINK) < 0) return [];
  const sentences = announcement ? [body.slice(0, announcement.index)] : sentencesOf(words());
  return sentences
    .flatMap((sentence) => (CULPRIT.test(sentence) ? [] : [...sentence.matchAll(LINK)]))
    .map((match) => changeOf(match, url, announcement?.[1]));
}

/** Oldest first, each once. */
export function changesLinkedIn(posts: AttributedPost[]): LinkedChange[] {
  const found = new Map<string, LinkedChange>();
  for (const change of posts.flatMap(changesIn)) {
    const known = found.get(change.name) ?? change;
    found.set(change.name, { ...known, url: known.url ?? change.url, subject: known.subject ?? change.subject });
  }
  return [...found.values()];
}
