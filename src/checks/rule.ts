import type { Group, Level, Problem, Profile } from '../model/finding.ts';
import type { PushAccess } from '../model/push-access.ts';
import type { EmailFacts } from './account/facts.ts';
import type { BenchFacts } from './bench/facts.ts';
import type { NewerApiUse, StaleFile, TestFailure, ToolMessage } from './build/facts.ts';
import type {
  AfterthoughtFacts,
  CommitFacts,
  ContentFacts,
  NewFileFacts,
  Refusal,
  SpacingFacts,
  UntrackedFacts,
} from './commit/facts.ts';
import type { CodeFacts, GofmtFacts, SkippedCode } from './go/facts.ts';
import type { IssueFacts } from './issue/facts.ts';
import type { MessageFacts } from './message/facts.ts';

/** What a rule can read. src/services/checking gathers each kind, and hands it to every rule that reads it. */
export interface Facts {
  pushAccess: PushAccess;
  addresses: EmailFacts;
  issue: IssueFacts;
  message: MessageFacts;
  commit: CommitFacts;
  newFile: NewFileFacts;
  contents: ContentFacts;
  spacing: SpacingFacts;
  untracked: UntrackedFacts;
  afterthought: AfterthoughtFacts;
  refusals: Refusal[];
  goFile: CodeFacts;
  benchmarks: BenchFacts;
  formatting: GofmtFacts;
  skippedCode: SkippedCode;
  compileErrors: ToolMessage[];
  vetOutput: ToolMessage[];
  staticcheckOutput: ToolMessage[];
  newerApi: NewerApiUse[];
  untidyFiles: StaleFile[];
  staleGeneratedFiles: StaleFile[];
  testFailures: TestFailure[];
}

export type FactKind = keyof Facts;

/** A pure function from facts to problems, with what `gcr explain` says of it. */
export interface Rule<Kind extends FactKind = FactKind> {
  id: `${Group}/${string}`;
  reads: Kind;
  levels: Record<Profile, Level>;
  /** A setting by which a project states this rule as its own, which makes a breach an error. */
  errorWhenSet?: string;
  /** One short line for the list of rules. */
  summary: string;
  reason: string;
  /** A test runs both: the rule fires on `bad`, and neither on `good` nor on `bad` once fixed. */
  bad: string;
  good: string;
  /** The URL of the guideline behind it. */
  guideline: string;
  appliesTo?(facts: Facts[Kind]): boolean;
  check(facts: Facts[Kind]): Problem[];
}

export function groupOf(ruleId: string): Group {
  return ruleId.split('/', 1)[0] as Group;
}
