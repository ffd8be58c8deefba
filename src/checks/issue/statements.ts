// Reduces each post to the one thing that it says about the fate.
import type { Post } from '../../github/thread.ts';
import { lazy } from '../../model/lazy.ts';
import { ASSENT, CLOSING, OFFER, type Stance, WISH } from './cues.ts';
import { readNotice } from './notices.ts';
import { plainForm, sentencesOf } from './prose.ts';
import type { Role, Turn } from './speakers.ts';
import { phrase, type Reading, readSentence } from './stance.ts';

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

type Said = Pick<Statement, 'stance' | 'firm' | 'quote'> & Partial<Pick<Reading, 'contrasts'>>;

/** Outsiders decide nothing; near the end of a thread they may tell why it was closed, or that a fix did not hold. */
const OUTSIDERS_HEARD = 10;
const MOST_SENTENCES = 60;

const context = lazy(() => ({
  offer: phrase(OFFER),
  assent: phrase(ASSENT),
  wish: phrase(WISH),
  closing: phrase(CLOSING),
}));
const UNSURE =
  /\?|\b(?:maybe|perhaps|might|whether|if|not sure|consider\w*|investigat\w+|decide|discuss\w*|figure out|wonder\w*|probably)\b/;
const BOT_TIMEOUT = /\btimed out\b|\b(?:inactivity|not[ -]planned|no (?:response|activity))\b/;

const PRECEDENCE: Stance[] = ['duplicate', 'withdraw', 'fixed', 'refuse', 'reopen', 'wait', 'approve', 'exempt'];

function strongest(said: Said[]): Said | undefined {
  const rank = ({ stance, firm }: Said): number => PRECEDENCE.indexOf(stance) + (firm ? 0 : PRECEDENCE.length);
  return said.reduce<Said | undefined>((best, next) => (best && rank(best) <= rank(next) ? best : next), undefined);
}

function gistOf(all: Said[]): Said | undefined {
  // What follows "but" or "reopening" is the point; what came before is a concession or history.
  const turn = all.findLastIndex(({ stance, contrasts }) => (contrasts && stance !== 'approve') || stance === 'reopen');
  const isConceded = ({ stance, firm, quote }: Said, at: number): boolean =>
    (at < turn && (stance === 'approve' || (all[turn]?.stance === 'reopen' && stance !== 'wait'))) ||
    (!firm && all.slice(at + 1).some((later) => later.contrasts && later.quote === quote && later.stance !== stance));
  const said = all.filter((entry, at) => !isConceded(entry, at));
  const best = strongest(said);
  if (best?.stance === 'reopen')
    return strongest(said.filter(({ stance, firm }) => stance === 'approve' && firm)) ?? best;
  if (best?.stance !== 'approve' && best?.stance !== 'exempt') return best;
  // A yes does not count beside a doubt.
  const doubt = said.find(({ stance }) => stance === 'wait' || stance === 'refuse');
  return doubt ?? said.find(({ stance }) => stance === 'exempt') ?? best;
}

export function saysClosing({ words }: Turn): boolean {
  return sentencesOf(words()).some(
    (sentence) => !sentence.endsWith('?') && context().closing.test(plainForm(sentence)),
  );
}

interface Sentence {
  quote: string;
  plain: string;
}

/** What a maintainer's post means only because of where it stands. */
function impliedBy(sentences: Sentence[], opensThread: boolean, previous: Turn | undefined): Said[] {
  const { offer, assent, wish } = context();
  const [first] = sentences;
  if (opensThread) {
    const wished = sentences.find(({ plain }) => wish.test(plain));
    const isSure = wished && !sentences.some(({ plain }) => UNSURE.test(plain));
    return isSure ? [{ stance: 'approve', firm: false, quote: wished.quote }] : [];
  }
  if (!first || !previous || previous.role === 'bot' || !assent.test(first.plain)) return [];
  const isPlainYes = first.plain.length < 60 && !/\b(?:but|if|not|though)\b|\?/.test(first.plain);
  const wasOffer = sentencesOf(previous.words()).some((sentence) => offer.test(plainForm(sentence)));
  return isPlainYes && wasOffer ? [{ stance: 'approve', firm: true, quote: first.quote }] : [];
}

function saidByBot(sentences: Sentence[], turn: Turn): Said | undefined {
  const [first] = sentences;
  if (first?.plain.startsWith('closed by merging')) return { stance: 'fixed', firm: true, quote: first.quote };
  const timeout = sentences.slice(0, 3).find(({ plain }) => BOT_TIMEOUT.test(plain));
  return timeout && saysClosing(turn) ? { stance: 'refuse', firm: false, quote: timeout.quote } : undefined;
}

/** Oldest first. */
export function statementsOf(turns: Turn[], isBackport: boolean): Statement[] {
  const statements: Statement[] = [];
  const [opening] = turns;
  let leaning: Stance | undefined;
  for (const [index, turn] of turns.entries()) {
    const { post, role } = turn;
    if (role === 'outsider' && index < turns.length - OUTSIDERS_HEARD) continue;
    if (role !== 'maintainer' && index === 0) continue;
    const quotes = sentencesOf(turn.words()).slice(0, MOST_SENTENCES);
    const sentences = quotes.map((quote) => ({ quote, plain: plainForm(quote) }));
    const add = (said: Said | undefined, notice = false): void => {
      if (said) statements.push({ stance: said.stance, firm: said.firm, quote: said.quote, notice, post, role });
    };
    if (role === 'bot') {
      add(saidByBot(sentences, turn));
      continue;
    }
    const notice = index > 0 ? readNotice(turn.words(), sentences.map(({ plain }) => plain).join(' ')) : undefined;
    if (notice) {
      add({ stance: notice.stance ?? leaning ?? 'wait', firm: true, quote: quotes[0] ?? '' }, true);
      if (role === 'maintainer') leaning = notice.leaning;
      continue;
    }
    const opensThread = index === 0 || (index === 1 && opening?.post.body.trim() === '');
    const said = sentences.flatMap(({ quote, plain }) =>
      readSentence(plain, isBackport).map((one) => ({ ...one, quote })),
    );
    const implied = role === 'maintainer' ? impliedBy(sentences, opensThread, turns[index - 1]) : [];
    // An opening post describes the problem and its history, so it can ask for work but cannot end it.
    const heard = index === 0 ? said.filter(({ stance }) => stance === 'approve' || stance === 'wait') : said;
    add(gistOf([...implied, ...heard]));
  }
  return statements;
}
