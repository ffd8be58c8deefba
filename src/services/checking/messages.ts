import type { MessageContext } from '../../checks/message/facts.ts';
import { judgeMessage, mendMessage } from '../../checks/message/judge.ts';
import { HISTORY_DEPTH, precedentOf } from '../../checks/message/prefix/history.ts';
import { loadMessageRequirements, type MessageRequirements } from '../../config/message-requirements.ts';
import { readStagedPaths } from '../../git/staged-paths.ts';
import { type Commit, type Identity, isMerge } from '../../model/commit.ts';
import type { Finding } from '../../model/finding.ts';
import { parseMessageFile, withMessage } from '../../model/message-file.ts';
import { isProject, type Workspace } from '../project/project.ts';
import type { CheckScope, Inspector, Mend } from './inspection.ts';
import { MessageBackground } from './message-background.ts';
import { misspellingsIn } from './misspellings.ts';

/** One message, with the means to judge and to mend it. */
interface Case {
  /** The commit's hash, or '' for a message that is not committed yet. */
  key: string;
  judge(): Finding[];
  mend(): string | undefined;
}

/** What holds for every message of the project. */
type Shared = MessageRequirements & Pick<MessageContext, 'conventions' | 'misspellings'>;

function userOf({ config, context: { env } }: Workspace): Identity | undefined {
  const name = env.GIT_AUTHOR_NAME ?? config.get('author.name') ?? config.get('user.name');
  const email = env.GIT_AUTHOR_EMAIL ?? config.get('author.email') ?? config.get('user.email');
  return name && email ? { name, email } : undefined;
}

function commitCases(
  { workspace, policy, branch }: CheckScope,
  { commits, pending }: { commits: Commit[]; pending: boolean },
  shared: Shared,
  background: MessageBackground,
): Case[] {
  const user = userOf(workspace);
  const precedents = commits.map(precedentOf);
  return commits.map((commit, at) => {
    const context: MessageContext = {
      ...shared,
      paths: commit.files.map(({ path }) => path),
      changedLines: () => background.changedLines(commit.hash),
      history: () => background.history(precedents.slice(Math.max(at - HISTORY_DEPTH, 0), at)),
      merge: isMerge(commit),
      branch: pending ? branch : undefined,
      author: commit.author,
      committer: commit.committer,
      isOwn: commit.author.email.toLowerCase() === user?.email.toLowerCase(),
    };
    return {
      key: commit.hash,
      judge: () => judgeMessage(commit.message, context, policy, commit.hash),
      mend() {
        const mended = mendMessage(commit.message, context, policy);
        return mended === commit.message ? undefined : mended;
      },
    };
  });
}

async function fileCase(
  { workspace, policy, branch }: CheckScope,
  { text, path }: { text: string; path?: string },
  shared: Shared,
  background: MessageBackground,
): Promise<Case> {
  const file = parseMessageFile(text, workspace.config.commentMark);
  const context: MessageContext = {
    ...shared,
    paths: isProject(workspace) ? await readStagedPaths(workspace.git) : [],
    changedLines: () => background.changedLines(''),
    history: () => background.history(),
    merge: false,
    branch,
    author: userOf(workspace),
    committer: undefined,
    isOwn: true,
  };
  return {
    key: '',
    judge: () =>
      judgeMessage(file.message, context, policy).map((finding) => ({
        ...finding,
        path,
        line: file.lineNumbers[(finding.line ?? 1) - 1] ?? 1,
      })),
    mend() {
      const mended = mendMessage(file.message, context, policy);
      return mended === file.message ? undefined : withMessage(file, mended);
    },
  };
}

async function casesOf(scope: CheckScope, background: MessageBackground): Promise<Case[]> {
  const { subject } = scope;
  const { settings, conventions, context } = scope.workspace;
  const requirements = await loadMessageRequirements(settings, conventions);
  const shared = { ...requirements, conventions, misspellings: misspellingsIn(context.assetDir) };
  if (subject.kind === 'commits') return commitCases(scope, subject, shared, background);
  return subject.kind === 'message' ? [await fileCase(scope, subject, shared, background)] : [];
}

/** Does `work` on each message. Those that asked for more background are worked again once it is read. */
async function forEachCase<T>(scope: CheckScope, work: (item: Case) => T): Promise<T[]> {
  const { workspace, subject } = scope;
  const head = isProject(workspace) ? workspace.head.commit : undefined;
  const background = new MessageBackground(
    workspace,
    subject.kind === 'commits' ? subject.commits[0]?.parents[0] : head,
  );
  const results = new Map<Case, T>();
  let open = await casesOf(scope, background);
  while (open.length > 0) {
    open = open.filter((item) => {
      const before = background.unanswered;
      results.set(item, work(item));
      return background.unanswered > before;
    });
    await background.load();
  }
  return [...results.values()];
}

export const inspector: Inspector = {
  async inspect(scope) {
    return { findings: (await forEachCase(scope, (item) => item.judge())).flat(), gaps: [] };
  },
  async mend(scope) {
    const mended = await forEachCase(scope, (item): [string, Mend] => [item.key, { message: item.mend() }]);
    return new Map(mended.filter(([, { message }]) => message !== undefined));
  },
};
