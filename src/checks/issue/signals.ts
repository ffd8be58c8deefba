// What a project decides with: labels and the review group's notices, each with its date.
import type { IssueThread } from '../../github/thread.ts';
import { type LabelMeaning, type LabelTable, labelKey, labelMeanings } from './labels.ts';
import { sentencesOf } from './prose.ts';
import type { AttributedPost } from './speakers.ts';

export interface Evidence {
  /** A quotation when there is an `author`, else gcr's own words. */
  text: string;
  url: string;
  author?: string;
  date?: string;
}

/** A label or a notice. `since` is empty where the timeline does not tell. */
export type DatedEvidence = Evidence & { since: string };

export interface IssueSignals {
  thread: IssueThread;
  posts: AttributedPost[];
  /** The first label with one of these meanings. */
  label(...meanings: LabelMeaning[]): DatedEvidence | undefined;
  /** The review group's latest notice. Its stage is the anchor that it links to, such as likely-accept. */
  notice?: DatedEvidence & { stage: string };
  /** The latest removal of a label of acceptance, if none is left. */
  withdrawal?: DatedEvidence;
  /** Labels of agreement that do not count. */
  distrusted: Evidence[];
}

const STAGE = /\/s\/proposal-status#([a-z-]{1,40})/;
const SIGNATURE = /\bfor the (?:proposal|language) review group$/m;
/** An unsigned notice opens with the group's stock words. Other comments link a stage only to explain it. */
const UNSIGNED =
  /^(?:No change in consensus, so|Based on the discussion above, this proposal|This proposal (?:has been (?:added|accepted|declined)|is a duplicate)|Placed on hold)\b[^\n]*\/s\/proposal-status#/i;

export function quotation({ url, author, date }: AttributedPost, text: string): Evidence {
  return { text, url, author, date: date.slice(0, 10) };
}

/** Anyone can have gopherbot add NeedsFix. The label then counts only if a maintainer asked for it, or set it, too. */
function outsiderWhoAskedFor(
  label: string,
  { events = [] }: IssueThread,
  posts: AttributedPost[],
): AttributedPost | undefined {
  const isCommand = (line: string): boolean =>
    /@\w*bot\b/i.test(line) && !/\b(?:remove|unlabel)\b/i.test(line) && labelKey(line).includes(labelKey(label));
  const askers = posts.filter(({ role, body }) => role !== 'bot' && body.split('\n').some(isCommand));
  const setter = events.findLast((event) => event.kind === 'labeled' && event.label === label)?.actor;
  const isBacked = askers.some(({ role }) => role === 'maintainer') || (setter && !/bot\b/i.test(setter));
  return isBacked ? undefined : askers[0];
}

/** Anyone can paste a notice, so only a maintainer's counts. */
function latestNotice(posts: AttributedPost[]): IssueSignals['notice'] {
  const isNotice = (words: string): boolean => STAGE.test(words) && (SIGNATURE.test(words) || UNSIGNED.test(words));
  const post = posts.slice(1).findLast(({ role, words }) => role === 'maintainer' && isNotice(words()));
  if (!post) return undefined;
  const sentence = sentencesOf(post.words()).find((candidate) => STAGE.test(candidate)) ?? post.words();
  return { ...quotation(post, sentence), stage: STAGE.exec(post.words())?.[1] ?? '', since: post.date };
}

export function signalsOf(thread: IssueThread, posts: AttributedPost[], ownLabels: LabelTable): IssueSignals {
  const meanings = labelMeanings(thread.ref.repo, ownLabels);
  const distrusted: Evidence[] = [];
  const labels = thread.labels.filter((name) => {
    const asker = meanings.get(labelKey(name)) === 'agreed' ? outsiderWhoAskedFor(name, thread, posts) : undefined;
    const text = `${asker?.author}, who is not known as a maintainer, asked a bot for the label ${name}.`;
    if (asker) distrusted.push({ text, url: asker.url });
    return !asker;
  });
  const label = (...wanted: LabelMeaning[]): DatedEvidence | undefined => {
    const name = labels.find((candidate) => wanted.some((meaning) => meaning === meanings.get(labelKey(candidate))));
    const since = thread.events?.findLast((event) => event.kind === 'labeled' && event.label === name)?.date ?? '';
    return name === undefined ? undefined : { text: `It is labelled ${name}.`, url: thread.url, since };
  };
  const removal = thread.events?.findLast(
    (event) => event.kind === 'unlabeled' && meanings.get(labelKey(event.label ?? '')) === 'accepted',
  );
  const withdrawal =
    removal && !label('accepted')
      ? { text: `${removal.actor} took off the label ${removal.label}.`, url: thread.url, since: removal.date }
      : undefined;
  return { thread, posts, label, notice: latestNotice(posts), withdrawal, distrusted };
}
