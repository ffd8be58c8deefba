// The facts of a thread that bear on its verdict, and the forms in which they are cited.
import type { IssueThread } from '../../github/thread.ts';
import { type LabelTable, labelKey, labelMeanings, type Meaning } from './labels.ts';
import { type Turn, turnsOf } from './speakers.ts';
import { type Statement, statementsOf } from './statements.ts';

export type Verdict = 'agreed' | 'undecided' | 'declined' | 'already-fixed' | 'duplicate';

export interface Evidence {
  /** A quotation when there is an `author`, else gcr's own words. */
  text: string;
  url: string;
  author?: string;
  date?: string;
}

export interface Judgement {
  verdict: Verdict;
  /** The deciding piece first. Never empty. */
  evidence: Evidence[];
  /** The issue is closed and nobody said plainly why, so the kind of ending is a guess. */
  guessed?: boolean;
}

/** What a project says about its own tracker. */
export interface TrackerCustoms {
  labels?: LabelTable;
  /** Logins in lower case, for those whom GitHub does not show as members. */
  maintainers?: string[];
}

export interface Case {
  thread: IssueThread;
  turns: Turn[];
  statements: Statement[];
  /** The first label with one of these meanings. */
  label(...meanings: Meaning[]): Evidence | undefined;
  /** Set when only a formal acceptance is a yes. */
  formal: Evidence | undefined;
  /** Labels of agreement that an outsider asked a bot for. */
  distrusted: Evidence[];
}

export function quoted({ quote, post }: Pick<Statement, 'quote' | 'post'>): Evidence {
  return { text: quote, url: post.url, author: post.author, date: post.date };
}

export function observed({ url }: IssueThread, text: string): Evidence {
  return { text, url };
}

export function judged(verdict: Verdict, ...evidence: (Evidence | undefined)[]): Judgement {
  return { verdict, evidence: evidence.filter((piece) => piece !== undefined) };
}

/** Anyone can have gopherbot add NeedsFix. The label then counts only if a maintainer asked for it too. */
function outsiderWhoAskedFor(label: string, turns: Turn[]): Turn | undefined {
  const isCommand = (line: string): boolean =>
    /\b(?:gopher)?bot\b/i.test(line) &&
    !/\b(?:remove|unlabel)\b/i.test(line) &&
    labelKey(line).includes(labelKey(label));
  const askers = turns.filter(({ role, post }) => role !== 'bot' && post.body.split('\n').some(isCommand));
  return askers.some(({ role }) => role === 'maintainer') ? undefined : askers[0];
}

export function caseOf(thread: IssueThread, customs: TrackerCustoms): Case {
  const turns = turnsOf(thread, customs.maintainers ?? []);
  const meanings = labelMeanings(thread.ref.repo, customs.labels);
  const distrusted: Evidence[] = [];
  const labels = thread.labels.filter((name) => {
    const asker = meanings.get(labelKey(name)) === 'agreed' ? outsiderWhoAskedFor(name, turns)?.post : undefined;
    const text = `${asker?.author}, who is not a maintainer, asked a bot for the label ${name}.`;
    if (asker) distrusted.push({ text, url: asker.url });
    return !asker;
  });
  const label = (...wanted: Meaning[]): Evidence | undefined => {
    const name = labels.find((candidate) => wanted.some((meaning) => meaning === meanings.get(labelKey(candidate))));
    return name === undefined ? undefined : observed(thread, `It is labelled ${name}.`);
  };
  const isBackport =
    /\[[\w. ]{1,20} backport\]|^backport\b/i.test(thread.title) || labels.some((name) => /^cherry-?pick/i.test(name));
  const isProposal = /^proposal:/i.test(thread.title);
  const byTitle = (isProposal || isBackport) && !label('agreed');
  const formal =
    label('proposed') ??
    (byTitle ? observed(thread, `Its title makes it a ${isProposal ? 'proposal' : 'backport request'}.`) : undefined);
  return {
    thread,
    turns,
    statements: statementsOf(turns, { open: thread.open, isBackport }),
    label,
    formal,
    distrusted,
  };
}
