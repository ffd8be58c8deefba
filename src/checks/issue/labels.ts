/** What a label says about an issue. The first five can be set in codereview.cfg. */
export type LabelMeaning =
  | (typeof SETTABLE_MEANINGS)[number]
  /** Nobody has looked closely yet. Such a label is often left on a proposal that was accepted. */
  | 'untriaged'
  /** In a formal process, where only `accepted` is a yes. It stays on afterwards. */
  | 'proposed'
  | 'accepted'
  /** Accepted, in a process that closes the issue when it says yes. */
  | 'accepted-and-closed'
  /** Looks like a decision, and is none in this project. */
  | 'nothing';

export const SETTABLE_MEANINGS = ['agreed', 'undecided', 'declined', 'duplicate', 'already-fixed'] as const;

export type LabelTable = Partial<Record<LabelMeaning, string[]>>;

const INVITING = ['help wanted', 'good first issue', 'contributions welcome', 'PR welcome'];
const WAITING = ['WaitingForInfo', 'needs info', 'needs more info', 'blocked', 'on hold', 'Proposal-Hold'];

/** GitHub's default labels, and names that mean the same wherever they are used. */
const COMMON: LabelTable = {
  agreed: [...INVITING, 'NeedsFix', 'accepted', 'approved'],
  undecided: [...WAITING, 'NeedsDecision', 'needs discussion', 'needs design', 'question'],
  untriaged: ['NeedsInvestigation', 'needs triage', 'untriaged', 'triage'],
  proposed: ['Proposal', 'Proposal-FinalCommentPeriod'],
  accepted: ['Proposal-Accepted'],
  declined: ['wontfix', 'invalid', 'not planned', 'declined', 'rejected', 'Proposal-Declined'],
  duplicate: ['duplicate'],
};

const KUBERNETES: LabelTable = {
  agreed: ['triage/accepted', 'priority/backlog'],
  undecided: ['priority/awaiting-more-evidence', 'triage/needs-information'],
  declined: ['triage/not-reproducible', 'triage/unresolved'],
  duplicate: ['triage/duplicate'],
};

/** By the owner of the repository. Each is laid over COMMON. */
const PROJECTS: Record<string, LabelTable> = {
  golang: {
    undecided: ['Thinking'],
    proposed: ['LanguageChange', 'LanguageChangeReview', 'CherryPickCandidate'],
    accepted: ['CherryPickApproved'],
    // Triagers add the first when a package has no owner, and a language model adds the last.
    nothing: ['help wanted', 'Invalid'],
  },
  kubernetes: KUBERNETES,
  'kubernetes-sigs': KUBERNETES,
  bazelbuild: {
    agreed: ['P0', 'P1', 'P2', 'P3'],
    undecided: ['P4', 'more data needed', 'awaiting-user-response'],
    declined: ['ice-box'],
  },
  'dart-lang': {
    declined: ['as-intended', 'not-planned', 'invalid', 'obsolete', 'cannot-reproduce'].map((why) => `closed-${why}`),
    duplicate: ['closed-duplicate'],
  },
  'cue-lang': { nothing: ['help wanted'] },
  flutter: {
    agreed: ['P0', 'P1', 'P2', 'P3'],
    undecided: ['would require significant investment', 'waiting for customer response'],
    untriaged: ['in triage'],
    declined: ['r: invalid', 'r: timeout'],
    duplicate: ['r: duplicate'],
    'already-fixed': ['r: fixed'],
  },
  'rust-lang': {
    agreed: ['E-mentor', 'E-help-wanted', 'E-easy'],
    undecided: ['E-needs-design', 'E-needs-investigation', 'S-needs-info', 'S-needs-repro'],
    proposed: ['final-comment-period', 'major-change'],
    'accepted-and-closed': ['major-change-accepted'],
    'already-fixed': ['E-needs-test'],
  },
};

/** Spellings of a label differ in case, spaces and punctuation. */
export function labelKey(name: string): string {
  return name.toLowerCase().replace(/[\s_'-]/g, '');
}

/** What each label means in `repo`. The project's `own` table has the last word. */
export function labelMeanings(repo: string, own: LabelTable = {}): Map<string, LabelMeaning> {
  const owner = repo.slice(0, repo.indexOf('/')).toLowerCase();
  const tables = [COMMON, Object.hasOwn(PROJECTS, owner) ? PROJECTS[owner] : undefined, own];
  const entries = tables.flatMap((table) => Object.entries(table ?? {}) as [LabelMeaning, string[]][]);
  return new Map(entries.flatMap(([meaning, names]) => names.map((name) => [labelKey(name), meaning])));
}
