// Reduces each post to the one thing that it says about the fate.
import type { Post } from '../../github/thread.ts';
import type { Stance } from './cues.ts';
import { goAheadIn, isIdlePraise, type Sentence, saysClosing, wishIn } from './implied.ts';
import { readNotice } from './notices.ts';
import { plainForm, sentencesOf } from './prose.ts';
import type { Role, Turn } from './speakers.ts';
import { readSentence } from './stance.ts';

export interface Statement {
  stance: Stance;
  firm: boolean;
  /** A review group's stock comment. */
  notice: boolean;
  /** The sentence that says it, as written. */
  quote: string;
  post: Post;
  role: Role;
}

export interface Setting {
  open: boolean;
  isBackport: boolean;
}

type Said = Pick<Statement, 'stance' | 'firm' | 'quote'> & { contrasts?: boolean };

/** Outsiders decide nothing; near the end of a thread they may tell why it was closed, or that a fix did not hold. */
const OUTSIDERS_HEARD = 10;
const MOST_SENTENCES = 60;

const BOT_TIMEOUT = /\btimed out\b|\b(?:inactivity|not[ -]planned|no (?:response|activity))\b/;

const PRECEDENCE: Stance[] = ['duplicate', 'withdraw', 'fixed', 'refuse', 'reopen', 'wait', 'approve', 'exempt'];

function strongest(said: Said[]): Said | undefined {
  const rank = ({ stance, firm }: Said): number => PRECEDENCE.indexOf(stance) + (firm ? 0 : PRECEDENCE.length);
  return said.reduce<Said | undefined>((best, next) => (best && rank(best) <= rank(next) ? best : next), undefined);
}

/** What follows "but" or "reopening" is the point; what came before is a concession, or history. */
function isOutweighed(earlier: Said, later: Said): boolean {
  if (later.stance === 'reopen') return earlier.stance !== 'wait' && earlier.stance !== 'reopen';
  if (!later.contrasts || later.stance === earlier.stance) return false;
  if (earlier.stance === 'approve') return true;
  const invitesAnyway = earlier.stance === 'refuse' && later.stance === 'approve' && later.firm;
  return later.quote === earlier.quote && (!earlier.firm || invitesAnyway);
}

function gistOf(all: Said[]): Said | undefined {
  const said = all.filter((earlier, at) => !all.slice(at + 1).some((later) => isOutweighed(earlier, later)));
  const best = strongest(said);
  if (best?.stance === 'reopen') return said.find(({ stance, firm }) => stance === 'approve' && firm) ?? best;
  if (best?.stance !== 'approve' && best?.stance !== 'exempt') return best;
  // A yes does not count beside a doubt.
  const doubt = said.find(({ stance }) => stance === 'wait' || stance === 'refuse');
  return doubt ?? said.find(({ stance }) => stance === 'exempt') ?? best;
}

function saidByBot(sentences: Sentence[], turn: Turn): Said | undefined {
  const [first] = sentences;
  if (first?.plain.startsWith('closed by merging')) return { stance: 'fixed', firm: true, quote: first.quote };
  const timeout = sentences.slice(0, 3).find(({ plain }) => BOT_TIMEOUT.test(plain));
  return timeout && saysClosing(turn) ? { stance: 'refuse', firm: false, quote: timeout.quote } : undefined;
}

function saidByPerson(sentences: Sentence[], turns: Turn[], index: number, setting: Setting): Said | undefined {
  const previous = turns[index - 1];
  const said = sentences.flatMap((sentence): Said[] => {
    const readings = readSentence(sentence.plain, setting.isBackport).filter(({ stance, firm }) => {
      // Once an issue is closed, talk of waiting is over.
      if (stance === 'wait') return setting.open;
      return stance !== 'approve' || firm || index < 2 || !isIdlePraise(sentence, previous);
    });
    return readings.map((reading) => ({ ...reading, quote: sentence.quote }));
  });
  if (turns[index]?.role === 'maintainer') {
    const opensThread = index === 0 || (index === 1 && previous?.post.body.trim() === '');
    const goAhead = goAheadIn(sentences, previous);
    const yes = goAhead ?? (opensThread ? wishIn(sentences) : undefined);
    if (yes) said.unshift({ stance: 'approve', firm: yes === goAhead, quote: yes.quote });
  }
  if (index > 0) return gistOf(said);
  // An opening post tells of the problem and its history: it can ask for work but not end it, and any label is later.
  const gist = gistOf(said.filter(({ stance }) => stance === 'approve' || stance === 'wait'));
  return gist && { ...gist, firm: false };
}

/** Oldest first. */
export function statementsOf(turns: Turn[], setting: Setting): Statement[] {
  let leaning: Stance | undefined;
  return turns.flatMap((turn, index): Statement[] => {
    const { post, role, words } = turn;
    const isHeard = role !== 'outsider' || index >= turns.length - OUTSIDERS_HEARD;
    if (!isHeard && !post.body.includes('/s/proposal-status#')) return [];
    if (role !== 'maintainer' && index === 0) return [];
    const quotes = sentencesOf(words()).slice(0, MOST_SENTENCES);
    const sentences = quotes.map((quote) => ({ quote, plain: plainForm(quote) }));
    const plain = sentences.map((sentence) => sentence.plain).join(' ');
    const notice = index > 0 && role !== 'bot' ? readNotice(words(), plain) : undefined;
    if (notice) {
      const stance = notice.stance ?? leaning ?? 'wait';
      if (role === 'maintainer') leaning = notice.leaning;
      return [{ stance, firm: true, notice: true, quote: quotes[0] ?? '', post, role }];
    }
    const said = role === 'bot' ? saidByBot(sentences, turn) : saidByPerson(sentences, turns, index, setting);
    return said ? [{ stance: said.stance, firm: said.firm, notice: false, quote: said.quote, post, role }] : [];
  });
}
