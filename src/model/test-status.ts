// How a change's tests stand, from its votes and messages.
import { type Change, type ChangeMessage, isSameAccount, type Vote } from './change.ts';
import { parseTestReport, type TestReport } from './test-reports.ts';

/** A vote on one of these starts the tests. */
export const TRIGGER_LABELS = ['Commit-Queue', 'Run-TryBot'];
const RESULT_LABELS = ['LUCI-TryBot-Result', 'TryBot-Result', 'Verified'];

type LabelValue = Pick<Vote, 'label' | 'value'>;

const isTrigger = ({ label }: LabelValue): boolean => TRIGGER_LABELS.includes(label);
const isResult = ({ label, value }: LabelValue): boolean => RESULT_LABELS.includes(label) && value !== 0;

export function isTestVote({ label }: LabelValue): boolean {
  return [...TRIGGER_LABELS, ...RESULT_LABELS].includes(label);
}

export interface TestRun extends TestReport {
  patchSet: number;
}

export interface TestStatus extends Omit<TestRun, 'state'> {
  /** 'none' where the project shows no sign of having tests. */
  state: TestReport['state'] | 'not-started' | 'none';
  /** The last result of an older patch set, while this one has none. */
  earlier?: TestRun;
}

/** Anyone can type "TryBots are happy", so a result counts only from a bot or from someone who votes results. */
export function reportIn(message: ChangeMessage, all: ChangeMessage[]): TestReport | undefined {
  const report = parseTestReport(message.text);
  if (!report || message.isFromBot || report.state === 'running') return report;
  const votesResults = all.some(({ author, votes }) => isSameAccount(author, message.author) && votes.some(isResult));
  return votesResults ? report : undefined;
}

function resultOf(votes: LabelValue[]): TestReport | undefined {
  const results = votes.filter(isResult);
  return results.length > 0
    ? { state: results.some(({ value }) => value < 0) ? 'failed' : 'passed', jobs: [] }
    : undefined;
}

interface Tester {
  message: ChangeMessage;
  report: TestReport;
  hasVoted: boolean;
}

/** Each tester's last word on a patch set. A new trigger vote wipes the slate, and its removal ends what is running. */
function testersOf(messages: ChangeMessage[], patchSet: number): Tester[] {
  let testers: Tester[] = [];
  for (const message of messages.filter((candidate) => candidate.patchSet === patchSet)) {
    const trigger = message.votes.find(isTrigger);
    if (trigger) testers = trigger.value > 0 ? [] : testers.filter(({ report }) => report.state !== 'running');
    const before = testers.find((tester) => isSameAccount(tester.message.author, message.author));
    const voted = resultOf(message.votes);
    // LUCI votes in a message of its own, after the one that names the jobs.
    const report =
      reportIn(message, messages) ?? (voted && voted.state === before?.report.state ? before.report : voted);
    const hasVoted = Boolean(voted || before?.hasVoted);
    if (report) testers = [...testers.filter((tester) => tester !== before), { message, report, hasVoted }];
  }
  return testers;
}

function runOn(messages: ChangeMessage[], patchSet: number): TestRun | undefined {
  const testers = testersOf(messages, patchSet);
  // A tester that does not vote, as a third party's often does not, cannot overrule one that does.
  const voters = testers.filter(({ hasVoted }) => hasVoted);
  const deciding = (voters.length > 0 ? voters : testers).map(({ report }) => report);
  const decisive = (['running', 'failed', 'passed'] as const)
    .map((state) => deciding.findLast((report) => report.state === state))
    .find(Boolean);
  const jobs = decisive?.state === 'failed' ? testers.flatMap(({ report }) => report.jobs) : [];
  return decisive && { ...decisive, jobs, patchSet };
}

function whileOpen({ current, patchSets, review }: Change): TestStatus {
  const { messages = [], votes = [], labels = [] } = review ?? {};
  const patchSet = current.number;
  const run = runOn(messages, patchSet);
  if (run && run.state !== 'running') return run;
  const earlier = patchSets
    .slice(0, -1)
    .map(({ number }) => runOn(messages, number))
    .findLast((older) => older && older.state !== 'running');
  if (run) return { ...run, earlier };
  const isRequested = votes.some((vote) => isTrigger(vote) && vote.value > 0);
  const voted = resultOf(votes);
  // Without messages, a result beside a trigger vote is the coordinator's, which leaves that vote in place.
  if (isRequested && !(voted && messages.length === 0)) return { state: 'running', jobs: [], patchSet, earlier };
  // The server copied the vote to this patch set, so the older run still counts.
  if (voted) return earlier?.state === voted.state ? earlier : { ...voted, patchSet };
  const hasTests = earlier !== undefined || labels.some((label) => isTestVote({ label, value: 0 }));
  return { state: hasTests ? 'not-started' : 'none', jobs: [], patchSet, earlier };
}

const hasResult = ({ state }: TestStatus): boolean => state === 'passed' || state === 'failed';

/** No tests are to come for a closed change. A merge may add a patch set, which is the one that was tested. */
export function testStatusOf(change: Change): TestStatus {
  const tests = whileOpen(change);
  if (change.status === 'open' || hasResult(tests)) return tests;
  return (change.status === 'merged' && tests.earlier) || { state: 'none', jobs: [], patchSet: tests.patchSet };
}

/** A person did more than start the tests or tend the list of reviewers. */
export function saysSomething(message: ChangeMessage, all: ChangeMessage[]): boolean {
  const { kind, text, comments, votes, isFromBot } = message;
  if (isFromBot || reportIn(message, all)) return false;
  return kind === 'upload' || text !== '' || comments > 0 || !votes.every(isTestVote);
}
