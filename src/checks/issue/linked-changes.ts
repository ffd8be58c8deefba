import { sentencesOf } from './prose.ts';
import type { Turn } from './speakers.ts';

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

/** Oldest first, each once. Of bots only the announcements count: others list changes that are merely similar. */
export function changesLinkedIn(turns: Turn[]): LinkedChange[] {
  const found = new Map<string, LinkedChange>();
  for (const { post, role, words } of turns) {
    const announcement = ANNOUNCEMENT.exec(post.body);
    if ((role === 'bot' && !announcement) || post.body.search(LINK) < 0) continue;
    const sentences = announcement ? [post.body.slice(0, announcement.index)] : sentencesOf(words());
    for (const match of sentences.flatMap((sentence) => (CULPRIT.test(sentence) ? [] : [...sentence.matchAll(LINK)]))) {
      const { go, gerrit, pull, bare, barePull } = match.groups ?? {};
      const kind = (pull ?? barePull) ? 'pull-request' : 'change';
      const number = Number(go ?? gerrit ?? pull ?? bare ?? barePull);
      const name = `${kind === 'change' ? 'CL' : 'PR'} ${number}`;
      const known = found.get(name);
      const url = known?.url ?? (go ? `https://go.dev/cl/${go}` : (gerrit ?? pull) ? match[0] : undefined);
      const subject = known?.subject ?? announcement?.[1];
      found.set(name, { kind, number, name, url, subject, mentionUrl: known?.mentionUrl ?? post.url });
    }
  }
  return [...found.values()];
}
