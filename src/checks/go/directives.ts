// Recognises comments that are, or were meant to be, //go: directives.
import { bodyOf, type GoComment, isLineComment } from '../../go/comments.ts';
import { fromPlusBuild, parseConstraint, tagsOf } from '../../go/constraint.ts';
import type { Declaration, Outline } from '../../go/outline.ts';
import type { TextEdit } from '../../model/finding.ts';
import { editDistance } from './edit-distance.ts';

export const FUNCTION_FLAGS = (
  'noinline nosplit noescape norace nocheckptr nointerface systemstack nowritebarrier nowritebarrierrec ' +
  'yeswritebarrierrec cgo_unsafe_args uintptrescapes uintptrkeepalive registerparams'
).split(' ');

const VERBS = [
  ...FUNCTION_FLAGS,
  ...'build debug embed fix generate linkname wasmexport wasmimport binary-only-package'.split(' '),
  ...'cgo_dynamic_linker cgo_export_dynamic cgo_export_static cgo_import_dynamic cgo_import_static cgo_ldflag'.split(
    ' ',
  ),
];

/** Verbs of other compilers and other releases that lie close to one of ours. */
const OTHER_VERBS = ['inline', 'linknamestd', 'nobounds', 'notinheap'];

export interface Directive {
  comment: GoComment;
  /** The verb that was meant. */
  verb: string;
  args: string;
  /** Why the toolchain does not see it. */
  flaw?: 'spacing' | 'spelling' | 'block';
}

/** Whether it is a sample set off in a longer comment, or carries on a sentence from the line above. */
export function isInProse({ text, group, index }: GoComment): boolean {
  if (group.length > 1 && /^\/\/(?:\t| {2})/.test(text)) return true;
  const above = group[index - 1]?.text.trimEnd() ?? '';
  return (
    /^\/\/ (?!\+build|go:)/.test(above) &&
    /(?:,|\b(?:a|an|the|of|to|with|by|and|or|as|is|be|use|using))$/.test(above.slice(-8))
  );
}

function readsAsSentence(args: string): boolean {
  const unquoted = args.replace(/"[^"]*"|'[^']*'/g, '');
  return /(?:^| )(?:is|are|was|the|that|which|to|in|of|and|or|for|can|will|must|directives?|comments?|lines?)(?:[ ,]|$)|\w[.,:]$/.test(
    unquoted,
  );
}

function linksName([local = '', target = '', more]: string[], next: Declaration | undefined): boolean {
  return !more && (next?.names.includes(local) === true || (/^\w+$/.test(local) && /\w\.[\w(]/.test(target)));
}

/** Prose can begin like a directive, so one that is not spelt exactly must have all of its grammar. */
function fitsGrammar(file: Outline, { comment, verb, args }: Directive): boolean {
  const next = file.startingAt.get(comment.nextCode);
  const words = args.split(/\s+/).filter(Boolean);
  if (FUNCTION_FLAGS.includes(verb)) return next?.kind === 'func' && (args === '' || args.startsWith('//'));
  switch (verb) {
    case 'build': {
      const constraint = parseConstraint(args) ?? parseConstraint(fromPlusBuild(args) ?? '');
      const inHeader = comment.start < (file.clause?.start ?? 0);
      return constraint !== undefined && inHeader && !readsAsSentence(tagsOf(constraint).join(' '));
    }
    case 'embed':
      return next?.kind === 'var' && args !== '' && !readsAsSentence(args);
    case 'generate':
      return args !== '' && !readsAsSentence(args);
    case 'linkname':
      return linksName(words, next);
    case 'debug':
      return /^\w+=\S+$/.test(args);
    case 'fix':
      return args === 'inline';
    case 'wasmexport':
    case 'wasmimport':
      return next?.kind === 'func' && words.length === (verb === 'wasmexport' ? 1 : 2);
    default:
      return words.length > 0 && words.length <= 3 && !readsAsSentence(args);
  }
}

function verbMeantBy(typed: string): string | undefined {
  if (VERBS.includes(typed)) return typed;
  if (OTHER_VERBS.includes(typed)) return undefined;
  const lower = typed.toLowerCase();
  const within = (typos: number): string | undefined =>
    VERBS.find((verb) => typos <= Math.floor(verb.length / 4) && editDistance(lower, verb) <= typos);
  return within(0) ?? within(1) ?? within(2);
}

function readDirective(file: Outline, comment: GoComment): Directive | undefined {
  const body = bodyOf(comment).trimEnd();
  const match = /^\/*[ \t]*go ?:[ \t]*([\w+-]{1,40})(?:[ \t]+|$)/i.exec(body);
  const typed = match?.[1];
  const verb = typed && verbMeantBy(typed);
  if (!match || !verb || body.includes('\n')) return undefined;
  const args = body.slice(match[0].length);
  const head = `go:${typed}`;
  const tight = body.startsWith(head);
  // The go command accepts a tab after these verbs; the compiler wants a space after the others.
  const separated = body[head.length] !== '\t' || ['build', 'generate', 'debug', 'fix'].includes(verb);
  const directive: Directive = { comment, verb, args };
  if (!isLineComment(comment)) directive.flaw = 'block';
  else if (typed.toLowerCase() !== verb) directive.flaw = 'spelling';
  else if (!tight || !separated || typed !== verb) directive.flaw = 'spacing';
  if (tight && isLineComment(comment)) return directive;
  return !comment.trailing && !isInProse(comment) && fitsGrammar(file, directive) ? directive : undefined;
}

const found = new WeakMap<Outline, Directive[]>();

export function directivesOf(file: Outline): Directive[] {
  const directives =
    found.get(file) ??
    file.comments.flatMap(
      (comment) => (/^\/[/*][/\s]*go ?:/i.test(comment.text) && readDirective(file, comment)) || [],
    );
  found.set(file, directives);
  return directives;
}

export function directiveText({ verb, args }: Directive): string {
  return `//go:${verb} ${args}`.trimEnd();
}

export function whyUnseen({ flaw, verb }: Directive): string {
  if (flaw === 'block') return 'a directive cannot be a /* */ comment';
  return flaw === 'spelling'
    ? `"${verb}" is misspelt`
    : `it must begin exactly "//go:${verb}", with a space before anything more`;
}

export function startOf({ line, column }: GoComment): { line: number; column: number } {
  return { line, column };
}

export function replacingComment({ start, end }: GoComment, text: string): TextEdit[] {
  return [{ start, end, text }];
}
