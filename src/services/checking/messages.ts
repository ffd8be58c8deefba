import { type MessageContext, SIGN_OFF_CHOICES } from '../../checks/message/facts.ts';
import { judgeMessage, mendMessage } from '../../checks/message/judge.ts';
import { HISTORY_DEPTH, type Precedent, precedentOf } from '../../checks/message/prefix/history.ts';
import { readStagedPaths } from '../../git/staged-paths.ts';
import { type Commit, type Identity, isMerge } from '../../model/commit.ts';
import type { Finding } from '../../model/finding.ts';
import { parseMessageFile, withMessage } from '../../model/message-file.ts';
import { readPrecedents } from '../message/prefix.ts';
import { isProject, type Workspace } from '../project/project.ts';
import type { CheckScope, Inspector, Mend } from './inspection.ts';

/** One message, with the means to judge and to mend it. */
interface Case {
  /** The commit's hash, or '' for a message that is not committed yet. */
  key: string;
  judge(): Finding[];
  mend(): string | undefined;
}

/** The commits before the first one that is checked. They cost a git call, so they are read only if a rule asks. */
interface Past {
  precedents: Precedent[];
  wanted: boolean;
}

function userOf({ config, context: { env } }: Workspace): Identity | undefined {
  const name = env.GIT_AUTHOR_NAME ?? config.get('author.name') ?? config.get('user.name');
  const email = env.GIT_AUTHOR_EMAIL ?? config.get('author.email') ?? config.get('user.email');
  return name && email ? { name, email } : undefined;
}

function houseRules({ conventions, settings }: Workspace): Pick<MessageContext, 'conventions' | 'signOff'> {
  const byDefault = conventions.profile === 'go' ? 'forbidden' : 'optional';
  return { conventions, signOff: settings.choice('signoff', SIGN_OFF_CHOICES) ?? byDefault };
}

function recall(past: Past, since: Precedent[] = []): Precedent[] {
  if (since.length >= HISTORY_DEPTH) return since;
  past.wanted = true;
  return [...past.precedents, ...since].slice(-HISTORY_DEPTH);
}

function commitCases(scope: CheckScope, commits: Commit[], pending: boolean, past: Past): Case[] {
  const { workspace, policy } = scope;
  const [rules, user] = [houseRules(workspace), userOf(workspace)];
  const precedents = commits.map(precedentOf);
  return commits.map((commit, at) => {
    const context: MessageContext = {
      ...rules,
      paths: commit.files.map(({ path }) => path),
      history: () => recall(past, precedents.slice(Math.max(at - HISTORY_DEPTH, 0), at)),
      merge: isMerge(commit),
      branch: pending ? scope.branch : undefined,
      signer: commit.author.email.toLowerCase() === user?.email.toLowerCase() ? user : undefined,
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

async function draftCase(scope: CheckScope, text: string, path: string | undefined, past: Past): Promise<Case> {
  const { workspace, policy, branch } = scope;
  const { config } = workspace;
  const draft = parseMessageFile(text, config.commentMark);
  const context: MessageContext = {
    ...houseRules(workspace),
    paths: isProject(workspace) ? await readStagedPaths(workspace.git) : [],
    history: () => recall(past),
    merge: false,
    branch,
    signer: userOf(workspace),
  };
  return {
    key: '',
    judge: () =>
      judgeMessage(draft.message, context, policy).map((finding) => ({
        ...finding,
        path,
        line: draft.lineNumbers[(finding.line ?? 1) - 1] ?? 1,
      })),
    mend() {
      const mended = mendMessage(draft.message, context, policy);
      return mended === draft.message ? undefined : withMessage(draft, mended);
    },
  };
}

async function casesOf(scope: CheckScope, past: Past): Promise<Case[]> {
  const { subject } = scope;
  if (subject.kind === 'commits') return commitCases(scope, subject.commits, subject.pending, past);
  return subject.kind === 'message' ? [await draftCase(scope, subject.text, subject.path, past)] : [];
}

/** Does `work` on each message. The first that asks for the past has it read, and is worked again. */
async function forEachCase<T>(scope: CheckScope, work: (item: Case) => T): Promise<T[]> {
  const { workspace, subject } = scope;
  const past: Past = { precedents: [], wanted: false };
  const results: T[] = [];
  let read = false;
  for (const item of await casesOf(scope, past)) {
    let result = work(item);
    if (past.wanted && !read && isProject(workspace)) {
      const tip = subject.kind === 'commits' ? subject.commits[0]?.parents[0] : workspace.head.commit;
      past.precedents = await readPrecedents(workspace, tip);
      read = true;
      result = work(item);
    }
    results.push(result);
  }
  return results;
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
