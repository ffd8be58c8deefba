import type { Problem } from '../../../model/finding.ts';
import { nearest } from '../../../model/spelling.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, editLine, GUIDELINES, type MessageFacts } from '../facts.ts';
import { footprintOf, withoutSourceRoot } from '../prefix/footprint.ts';
import {
  alludesToAny,
  isChangeKind,
  isRepository,
  isWellFormed,
  namesAny,
  namesIn,
  withoutRoots,
} from '../prefix/names.ts';
import { choosePrefix, overlap } from '../prefix/suggest.ts';
import { startsWithVerb } from '../text/verbs.ts';

/** Kinds of change that Go's repositories also use as the names of folders. */
const ALSO_A_FOLDER = /^(?:doc|test|perf|build)$/;

function suggested({ paths, history, conventions }: MessageFacts): string | undefined {
  return paths.length > 0 ? choosePrefix(paths, history(), conventions.repoName) : undefined;
}

/** The fault of a subject that should read `suggestion: lead summary`. */
function fault({ subject }: MessageFacts, message: string, suggestion: string | undefined, lead = ''): Problem {
  const { line, start, summaryStart, tag } = subject;
  const from = tag === undefined ? 0 : start;
  const gap = from > 0 && line.text[from - 1] === ']' ? ' ' : '';
  return {
    ...at(line, start),
    message,
    hint: suggestion
      ? `Start the subject with '${suggestion}: '.`
      : "Start the subject with the package that the change is about, as in 'net/http: '.",
    suggestion,
    edits: suggestion ? editLine(line, from, summaryStart, `${gap}${suggestion}: ${lead}`) : undefined,
  };
}

function missing(facts: MessageFacts): Problem {
  const fromGitHub = /^(?:Update|Create|Delete) \S+\.\w+$/.test(facts.subject.summary);
  const message = fromGitHub
    ? "This is GitHub's default subject; this project's start with the affected package and say what changes."
    : 'The subject does not start with the affected package, which is how reviewers find their changes.';
  return fault(facts, message, suggested(facts));
}

/** What must stay of a kind of change because the summary does not say it. */
function remnantOf(kind: string, summary: string): string {
  if (kind.startsWith('doc')) return /doc|comment|readme|typo/i.test(summary) ? '' : `${kind}: `;
  if (kind.startsWith('test')) return /test/i.test(summary) ? '' : `${kind}: `;
  if (startsWithVerb(summary)) return '';
  if (/fix|bug/.test(kind)) return 'fix ';
  return kind === 'refactor' ? 'refactor ' : '';
}

/** `fix: crash` becomes `pkg: fix crash`, and a scope that the new prefix does not cover stays in the summary. */
function conventional(facts: MessageFacts, typed: string): Problem {
  const [kind = '', scope = ''] = typed.split(/[()!]/).map((part) => part.trim());
  const { summary } = facts.subject;
  const usable = isWellFormed(scope) && !isChangeKind(scope) && !scope.startsWith('deps');
  const suggestion = suggested(facts) ?? (usable ? scope : undefined);
  const covered = scope.startsWith('deps') || `${suggestion} ${summary}`.toLowerCase().includes(scope.toLowerCase());
  const message = `'${typed}:' names a kind of change, but this project's subjects start with the affected package.`;
  return fault(facts, message, suggestion, `${covered ? '' : `${scope}: `}${remnantOf(kind.toLowerCase(), summary)}`);
}

function malformed(facts: MessageFacts, typed: string): Problem {
  const lowered = typed.toLowerCase().replaceAll('\\', '/');
  const known = facts.paths.length > 0;
  const isPath = known ? namesIn(lowered).every((name) => namesAny(name, facts.paths)) : lowered.includes('/');
  if (isWellFormed(lowered) && (isPath || lowered === 'all')) {
    return fault(facts, 'The prefix is a path, written in lower case with forward slashes.', lowered);
  }
  return fault(facts, `'${typed}' is not the path of a package.`, suggested(facts), `${typed}: `);
}

function hasPrecedent(typed: string, { paths, history }: MessageFacts): boolean {
  const ours = footprintOf(paths);
  return history().some(({ prefix, footprint }) => prefix === typed && overlap(ours, footprint()) > 0.9);
}

function fitsFiles(typed: string, facts: MessageFacts): boolean {
  const { paths, conventions } = facts;
  const names = namesIn(typed);
  if (paths.length === 0 || names.some((name) => name === 'all' || name === 'A+C')) return true;
  if (names.some((name) => isRepository(name, conventions.repoName) || alludesToAny(name, paths))) return true;
  // A test, a release note or a dependency is named for the package that it serves.
  if (paths.every((path) => /^(?:test|api|doc\/next)\/|(?:^|\/)(?:vendor\/|go\.(?:mod|sum)$)/.test(path))) return true;
  return hasPrecedent(typed, facts);
}

function mismatched(facts: MessageFacts, typed: string): Problem {
  const suggestion = suggested(facts);
  const problem = fault(facts, `'${typed}' matches none of the files that this change touches.`, suggestion);
  // Only a typo is mended: any other prefix may say something that the files do not.
  const isTypo = suggestion !== undefined && typed.length > 3 && nearest(typed, [suggestion]) !== undefined;
  return { ...problem, atMost: 'warning', edits: isTypo ? problem.edits : undefined };
}

/** `x/sys/unix`, `sys/unix` or `src/os`, where the folder's own path is wanted. */
function rooted(facts: MessageFacts, typed: string): Problem | undefined {
  const { paths, conventions } = facts;
  const isReal = (name: string): boolean => paths.some((path) => withoutSourceRoot(path).startsWith(name));
  if (namesIn(typed).every(isReal)) return undefined;
  // 'go/types' in Go itself and 'gopls/internal/x' in x/tools are packages, so any other first part needs more evidence.
  const short = withoutRoots(typed).replace(
    /(?<=^|, ?)(?:[\w.-]+\.\w+\/[\w-]+\/)?([\w-]+)\/([^\s,]+)/g,
    (name, first, rest) => {
      const isRoot = !namesAny(first, paths) && isReal(`${rest}/`);
      return isRoot && (first === conventions.repoName || !hasPrecedent(typed, facts)) ? rest : name;
    },
  );
  if (short === typed) return undefined;
  return { ...fault(facts, 'The prefix leaves out src/ and the path of the repository.', short), atMost: 'warning' };
}

/** `x/sys` or `sys`, for a change that lies in one of its packages. */
function tooBroad(facts: MessageFacts, typed: string): Problem | undefined {
  const { paths, conventions } = facts;
  if (!isRepository(typed, conventions.repoName) || namesAny(typed, paths)) return undefined;
  if (paths.some((path) => /^[^/]+\.go$|(?:^|\/)vendor\//.test(path))) return undefined;
  const suggestion = suggested(facts);
  if (!suggestion || !namesIn(suggestion).every((name) => namesAny(`${name}/*`, paths))) return undefined;
  const message = `'${typed}' is the whole repository, but the prefix names the package that the change is in.`;
  return { ...fault(facts, message, suggestion), atMost: 'warning' };
}

function problemOf(facts: MessageFacts): Problem | undefined {
  const { prefix: typed, text, start, summaryStart, tag } = facts.subject;
  if (typed === undefined) return missing(facts);
  const isFolder = ALSO_A_FOLDER.test(typed) || (isWellFormed(typed) && namesAny(typed, facts.paths));
  if (isChangeKind(typed) && !isFolder) return conventional(facts, typed);
  if (!isWellFormed(typed, facts.paths)) return malformed(facts, typed);
  if (text.slice(tag === undefined ? 0 : start, summaryStart) !== `${typed}: `) {
    return fault(facts, 'The prefix opens the line, and is followed by a colon and exactly one space.', typed);
  }
  return (
    rooted(facts, typed) ?? tooBroad(facts, typed) ?? (fitsFiles(typed, facts) ? undefined : mismatched(facts, typed))
  );
}

export const prefix: Rule<'message'> = {
  id: 'message/prefix',
  reads: 'message',
  levels: { go: 'error', generic: 'off' },
  summary: 'the subject starts with the affected package',
  reason:
    'Reviewers, dashboards and release notes sort changes by the package before the colon. It may be a comma ' +
    'list, or "all". A kind of change, such as "fix:" or "feat(x):", is no package. A prefix that matches none of ' +
    'the touched files is only a warning.',
  bad: 'fix: reset the idle timer',
  good: 'net/http: reset the idle timer',
  guideline: GUIDELINES.firstLine,
  appliesTo: allBut('merge', 'revert'),
  check(facts) {
    const problem = facts.subject.summary === '' ? undefined : problemOf(facts);
    return problem ? [problem] : [];
  },
};
