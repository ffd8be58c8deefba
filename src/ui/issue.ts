import type { Evidence } from '../checks/issue/case.ts';
import { truncate, widthOf } from '../model/width.ts';
import type { IssueAnswer } from '../workflows/issue/issue.ts';
import type { WorkInFlight } from '../workflows/issue/work-in-flight.ts';
import { style } from './style.ts';
import { wrap } from './wrap.ts';

const REMARKS_SHOWN = 5;
const QUOTE_WIDTH = 400;
const ELISION = '[quoted above]';

const HEADLINES: Record<IssueAnswer['verdict'], [word: string, meaning: string, color: (text: string) => string]> = {
  agreed: ['Agreed', 'the project wants this done', style.green],
  undecided: ['Undecided', 'it is too early to write code', style.yellow],
  declined: ['Declined', 'a change for it would be turned down', style.red],
  duplicate: ['Duplicate', 'another issue tracks this', style.red],
  'already-fixed': ['Already fixed', 'there is nothing left to do', style.red],
  unknown: ['Unknown', '', style.yellow],
};

function asSentence(text: string): string {
  return text.endsWith('.') ? text : `${text}.`;
}

/** Folds `text` as one paragraph, and styles its first words, which folding leaves whole. */
function labelled(label: string, text: string, width: number, color = style.bold): string {
  return color(label) + wrap(`${label} ${text.replace(/\s+/g, ' ')}`, width).slice(label.length);
}

function renderEvidence(
  { text, url, author, date }: Evidence,
  answer: IssueAnswer,
  width: number,
  whole = false,
): string {
  const link = url === answer.url ? [] : [`  ${style.dim(url)}`];
  if (!author) return [wrap(text, width, '  '), ...link].join('\n');
  const quote = whole ? text : truncate(text, QUOTE_WIDTH);
  return [`  ${author} wrote${date ? ` on ${date}` : ''}:`, wrap(quote, width, '  | '), ...link].join('\n');
}

function renderWork({ name, status, owner, subject, url }: WorkInFlight, width: number): string {
  const state = [status === 'unknown' ? 'state unknown' : status, owner && `by ${owner}`].filter(Boolean).join(', ');
  return `${wrap(`${name} (${state})${subject ? `: ${subject}` : ''}`, width, '  ')}\n  ${style.dim(url)}`;
}

/** What is left of a remark once its words in the evidence have been read. */
function unquoted(remark: Evidence, evidence: Evidence[]): Evidence[] {
  const spaced = (text: string): string => text.replace(/\s+/g, ' ').trim();
  const quotes = evidence.filter(
    ({ url, author, text }) => author && url === remark.url && widthOf(text) <= QUOTE_WIDTH,
  );
  if (quotes.length === 0) return [remark];
  const text = quotes.reduce((rest, quote) => rest.replace(spaced(quote.text), ELISION), spaced(remark.text));
  return /[\p{L}\p{N}]/u.test(text.replaceAll(ELISION, '')) ? [{ ...remark, text }] : [];
}

function renderRemarks(answer: IssueAnswer, width: number, all: boolean): string | undefined {
  const remarks = answer.remarks.flatMap((remark) => unquoted(remark, answer.evidence));
  if (remarks.length === 0) return undefined;
  const shown = all ? remarks : remarks.slice(-REMARKS_SHOWN);
  const rest =
    shown.length < remarks.length ? ` (the last ${shown.length} of ${remarks.length}; --all shows every one)` : '';
  const blocks = shown.map((remark) => renderEvidence(remark, answer, width, all));
  return `${style.bold('What the maintainers said')}${rest}:\n${blocks.join('\n\n')}`;
}

/** The verdict and what it rests on. `all` leaves nothing of the maintainers' words out. */
export function renderIssue(answer: IssueAnswer, width: number, all = false): string {
  const { issue, title, url, verdict, evidence, assignees, inFlight, caveats } = answer;
  const [word, usual, color] = HEADLINES[verdict];
  const meaning = answer.reason ?? (answer.guessed ? 'or so it seems' : usual);
  return [
    `${title ? labelled(issue, title, width) : style.bold(issue)}\n${style.dim(url)}`,
    [
      labelled(`${word}${answer.guessed ? ',' : ':'}`, asSentence(meaning), width, (text) => style.bold(color(text))),
      ...evidence.map((piece) => renderEvidence(piece, answer, width)),
    ].join('\n'),
    assignees.length > 0 && labelled('Assigned to:', assignees.join(', '), width),
    inFlight.length > 0 &&
      [style.bold('Changes by others:'), ...inFlight.map((work) => renderWork(work, width))].join('\n'),
    renderRemarks(answer, width, all),
    caveats.map((caveat) => labelled('Note:', asSentence(caveat), width, style.yellow)).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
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

export function nextStep(answer: IssueAnswer): string {
  const { verdict, locked, kind, issue } = answer;
  if (answer.guessed) return 'Read the thread. If the problem is still there, open a new issue.';
  switch (verdict) {
    case 'agreed':
      return adviceWhenAgreed(answer);
    case 'undecided':
      return locked
        ? 'Wait for a decision. The issue is locked, so only maintainers can comment.'
        : 'Say on the issue what you would change, and wait for a go-ahead from a maintainer.';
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
  return labelled('Next:', nextStep(answer), width);
}

/** The documented JSON: fields may be added, never changed or dropped. */
export function issueAsJson(answer: IssueAnswer): object {
  const { verdict, reason, guessed = false, issue, reference, url, title, state, locked, labels, assignees } = answer;
  const { evidence, remarks, caveats, stale } = answer;
  return {
    ...{ version: 1, verdict, reason, guessed, issue, reference, url, title, state, locked, labels, assignees },
    inFlight: answer.inFlight.map(({ name: _, ...work }) => work),
    ...{ evidence, remarks, caveats, stale, next: nextStep(answer) },
  };
}
