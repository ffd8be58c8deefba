// What a maintainer's post means only because of where it stands: first in the thread, or in reply to another.
import { lazy } from '../../model/lazy.ts';
import { ASSENT, BARE_PRAISE, CLOSING, INVITATION, OFFER, SUGGESTION, WISH } from './cues.ts';
import { plainForm, sentencesOf } from './prose.ts';
import type { Turn } from './speakers.ts';
import { phrase } from './stance.ts';

export interface Sentence {
  quote: string;
  plain: string;
}

const patterns = lazy(() => ({
  offer: phrase(OFFER),
  assent: phrase(ASSENT),
  invitation: phrase(INVITATION),
  barePraise: phrase(BARE_PRAISE),
  suggestion: phrase(SUGGESTION),
  wish: phrase(WISH),
  closing: phrase(CLOSING),
}));

const UNSURE =
  /\?|\b(?:maybe|perhaps|might|whether|if|not sure|consider\w*|investigat\w+|decide|discuss\w*|figure out|wonder\w*|probably|first)\b/;
const RESERVED = /\b(?:but|if|not|though|why|prototype|to (?:see|show))\b/;

function says(turn: Turn, pattern: RegExp): boolean {
  return sentencesOf(turn.words()).some((sentence) => pattern.test(plainForm(sentence)));
}

export function saysClosing({ words }: Turn): boolean {
  return sentencesOf(words()).some((text) => !text.endsWith('?') && patterns().closing.test(plainForm(text)));
}

/** In an opening post, the sentence that says what is to be done, unless the post is unsure of it. */
export function wishIn(sentences: Sentence[]): Sentence | undefined {
  if (sentences.some(({ plain }) => UNSURE.test(plain))) return undefined;
  return sentences.find(({ plain }) => patterns().wish.test(plain));
}

/** "Want to send a CL?", or a plain yes to someone's offer of one. */
export function goAheadIn(sentences: Sentence[], previous: Turn | undefined): Sentence | undefined {
  const { offer, assent, invitation } = patterns();
  const invites = sentences.find(({ plain }) => plain.endsWith('?') && invitation.test(plain) && !RESERVED.test(plain));
  const [first] = sentences;
  if (invites || !first || !previous || previous.role === 'bot') return invites;
  const isPlainYes = assent.test(first.plain) && first.plain.length < 60 && !RESERVED.test(first.plain);
  return isPlainYes && !first.plain.endsWith('?') && says(previous, offer) ? first : undefined;
}

/** A "sounds good" in answer to a comment that suggested no change. */
export function isIdlePraise({ plain }: Sentence, previous: Turn | undefined): boolean {
  const { barePraise, suggestion } = patterns();
  return previous !== undefined && barePraise.test(plain) && !says(previous, suggestion);
}

const ANOTHER_MATTER =
  /\?|\b(?:not|related|unrelated|separate\w*|different|follow-?up|split|filed|opened|remain\w*|rest|parent|backport\w*|caused|since|after|part|fix\w*|accepted|added)\b/;

/** A sentence that sends the reader to another issue. As the last word on a closed one, it marks a duplicate. */
export function referralIn({ words }: Turn): string | undefined {
  return sentencesOf(words()).find((sentence) => {
    const plain = plainForm(sentence);
    return plain.includes('#issue') && !ANOTHER_MATTER.test(plain);
  });
}
