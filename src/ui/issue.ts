import type { Evidence } from '../checks/issue/signals.ts';
import type { Remark } from '../model/remark.ts';
import type { IssueAnswer } from '../workflows/issue/issue.ts';
import type { WorkInFlight } from '../workflows/issue/work-in-flight.ts';
import { ageNote, QUOTE_LENGTH, renderQuotation, renderRemarks } from './remarks.ts';
import { style } from './style.ts';
import { wrap } from './wrap.ts';

const REMARKS_SHOWN = { maintainer: 5, contributor: 3 };
const ELISION = '[quoted above]';

const HEADLINES: Record<IssueAnswer['verdict'], [word: string, meaning: string, color: (text: string) => string]> = {
  agreed: ['Agreed', 'the project wants this done', style.green],
  undecided: ['Undecided', 'the project has recorded no decision to do this', style.yellow],
  declined: ['Declined', 'a change for it would be turned down', style.red],
  duplicate: ['Duplicate', 'another issue tracks this', style.red],
  'already-fixed': ['Already fixed', 'there is nothing left to do', style.red],
  unknown: ['Unknown', '', style.yellow],
};

const CLOSED: (typeof HEADLINES)['declined'] = ['Closed', 'gcr found no clear reason why', style.red];
const HINTS = { invitation: 'a maintainer invited a change', objection: 'a maintainer raised an objection' };

function asSentence(text: string): string {
  return text.endsWith('.') ? text : `${text}.`;
}

/** Folds `text` as one paragraph, and styles its first words, which folding leaves whole. */
function labelled(label: string, text: string, width: number, color = style.bold): string {
  return color(label) + wrap(`${label} ${text.replace(/\s+/g, ' ')}`, width).slice(label.length);
}

function renderEvidence(evidence: Evidence, answer: IssueAnswer, width: number): string {
  const { text, url, author, date } = evidence;
  if (author) return renderQuotation({ text, url, author, date }, width);
  return `${wrap(text, width, '  ')}${url === answer.url ? '' : `\n  ${style.dim(url)}`}`;
}

function renderWork({ name, status, owner, subject, url }: WorkInFlight, width: number): string {
  const state = [status === 'unknown' ? 'state unknown' : status, owner && `by ${owner}`].filter(Boolean).join(', ');
  return `${wrap(`${name} (${state})${subject ? `: ${subject}` : ''}`, width, '  ')}\n  ${style.dim(url)}`;
}

/** What is left of a remark once its words in the evidence have been read. */
function unquoted(remark: Remark, evidence: Evidence[]): Remark[] {
  const quotes = evidence.filter(
    ({ url, author, text }) => author && url === remark.url && text.length <= QUOTE_LENGTH,
  );
  if (quotes.length === 0) return [remark];
  const text = quotes.reduce((rest, quote) => rest.replace(quote.text, ELISION), remark.text);
  return /[\p{L}\p{N}]/u.test(text.replaceAll(ELISION, '')) ? [{ ...remark, text }] : [];
}

/** The verdict and what it rests on. `all` leaves nothing of the remarks out. */
export function renderIssue(answer: IssueAnswer, width: number, all = false): string {
  const { issue, title, url, verdict, evidence, hint, assignees, inFlight, ageMs } = answer;
  const [word, meaning, color] = answer.guessed ? CLOSED : HEADLINES[verdict];
  const remarks = answer.remarks.flatMap((remark) => unquoted(remark, hint ? [...evidence, hint] : evidence));
  const age = ageMs > 0 && !answer.stale ? [`${ageNote(ageMs)} 'gcr issue ${issue} --refresh' asks GitHub again`] : [];
  return [
    `${title ? labelled(issue, title, width) : style.bold(issue)}\n${style.dim(url)}`,
    [
      labelled(`${word}:`, asSentence(answer.reason ?? meaning), width, (text) => style.bold(color(text))),
      ...(answer.guessed ? [] : evidence).map((piece) => renderEvidence(piece, answer, width)),
    ].join('\n'),
    hint && `${labelled('Hint:', asSentence(HINTS[hint.kind]), width)}\n${renderEvidence(hint, answer, width)}`,
    assignees.length > 0 && labelled('Assigned to:', assignees.join(', '), width),
    inFlight.length > 0 &&
      [style.bold('Changes by others:'), ...inFlight.map((work) => renderWork(work, width))].join('\n'),
    renderRemarks(remarks, width, all ? undefined : { most: REMARKS_SHOWN, more: '--all shows every one' }),
    [...answer.caveats, ...age].map((caveat) => labelled('Note:', asSentence(caveat), width, style.yellow)).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function adviceWhenUndecided({ locked, hint }: IssueAnswer): string {
  if (locked) return 'Wait for a decision. The issue is locked, so only maintainers can comment.';
  return hint?.kind === 'invitation'
    ? 'No label confirms the invitation. Say on the issue what you would change, and ask whether it still stands.'
    : 'Say on the issue what you would change, and wait for a go-ahead from a maintainer.';
}

function adviceWhenAgreed({ reference, assignees, inFlight, locked }: IssueAnswer): string {
  // The command commits at once, so the edits have to come first.
  const start = `stage your edits and commit them with 'gcr change --issue ${reference.replace(/^#/, '')}'`;
  const rival =
    inFlight.find(({ status }) => status === 'open') ?? inFlight.find(({ status }) => status !== 'abandoned');
  if (rival) return `Look at ${rival.name} first, as it may do this already. If work is left, ${start}.`;
  if (assignees.length > 0) return `Ask ${assignees[0]} whether it is free. If so, ${start}.`;
  return `${locked ? 'Write the code' : 'Say on the issue that you are taking it'}. Then ${start}.`;
}

export function adviceOnIssue(answer: IssueAnswer): string {
  const { verdict, locked, kind, issue } = answer;
  if (answer.guessed) return 'Read the thread. If the problem is still there, open a new issue.';
  switch (verdict) {
    case 'agreed':
      return adviceWhenAgreed(answer);
    case 'undecided':
      return adviceWhenUndecided(answer);
    case 'declined':
      return `Choose another issue. If you have new facts, ${locked ? 'open a new one' : 'give them there'} before you write code.`;
    case 'duplicate':
      return "Run 'gcr issue' on the original.";
    case 'already-fixed':
      return 'Try the latest code. If the problem is still there, open a new issue.';
    case 'unknown':
      if (kind === 'missing') return 'Check the number. For a private repository, set GH_TOKEN.';
      return kind ? 'Check the number.' : `Read the issue in a browser, or run 'gcr issue ${issue}' again later.`;
  }
}

export function renderNextStep(answer: IssueAnswer, width: number): string {
  return labelled('Next:', adviceOnIssue(answer), width);
}

/** The documented JSON: fields may be added, never changed or dropped. */
export function issueAsJson(answer: IssueAnswer): object {
  const { kind: _, ageMs, guessed = false, inFlight, ...fields } = answer;
  return {
    version: 1,
    ...fields,
    guessed,
    inFlight: inFlight.map(({ name: _, ...work }) => work),
    ageSeconds: Math.ceil(ageMs / 1000),
    next: adviceOnIssue(answer),
  };
}
