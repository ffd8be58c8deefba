// What a generated file says of its origin, and whether a commit accounts for a change to it.
import { posix } from 'node:path';
import { isGenerated } from '../../go/generated.ts';
import type { ContentFacts, EditedFile } from './facts.ts';

const HEAD_LENGTH = 3000;
const GENERATOR_NAME = /(?:^|[/_])(?:gen|mk|make)[^/]*(?:\/[^/]+)?$|gen(?:erate|erator)?(?:\.\w+|\/[^/]+)$|\.tmpl$/;
const SAYS_REGENERATED =
  /\b(?:re-?gen|re-?r[au]n\b|re-?bundl|go generate|git-generate|generate\b|generated (?:by|with|using|from|on)\b)/i;
const SAYS_UPDATED = /^.*\b(?:update|upgrade|bump|sync)\b/i;
/** An update of generated files alone follows something outside the repository. */
const NAMES_A_RELEASE = /\b(?:latest|upstream|automated|version|release|v?\d+[.-]\d+|[\da-f]{12})/i;

export function headOf(text: string): string {
  return text.slice(0, HEAD_LENGTH).split(/^package\s/m, 1)[0] ?? '';
}

export function isOutput(text: string): boolean {
  return isGenerated(headOf(text), HEAD_LENGTH);
}

/** A Go program that may write other files. */
export function mayGenerate({ path, text }: EditedFile): boolean {
  if (!path.endsWith('.go') || path.endsWith('_test.go')) return false;
  return (
    /^\/\/go:build (?:ignore|generate)\b/m.test(headOf(text)) ||
    (GENERATOR_NAME.test(path) && /^package main\b/m.test(text))
  );
}

/** The package of which this file is a bundled copy. */
export function bundledFrom(text: string): string | undefined {
  return /^\/\/(?:go:generate|\s+\$) bundle .* (\S+)\s*$/m.exec(headOf(text))?.[1];
}

/** The tool or the command, as the header gives it. */
export function generatorOf(text: string): string | undefined {
  const head = headOf(text);
  if (/by the command above/.test(head)) return /^(?:\/\/|#) (.+)/.exec(head)?.[1]?.trim();
  const credit =
    /(?:generated|created)(?: \w+)?? (?:by|with|using|from|via):? (?:running:? )?(.+?)[\s.,;-]*(?:do not (?:edit|modify)|$)/im;
  return credit.exec(head)?.[1]?.replace(/^["'`](.*)["'`]$/, '$1');
}

function changedWords({ text, before }: EditedFile): string[] {
  const [now, then] = [new Set(text.match(/\w{3,}/g)), new Set(before.match(/\w{3,}/g))];
  return [...[...now].filter((word) => !then.has(word)), ...[...then].filter((word) => !now.has(word))];
}

/** Whether the commit changes what `output` may be made from, or says that it was made afresh. */
export function isAccountedFor(output: EditedFile, { message, edits }: ContentFacts): boolean {
  if (SAYS_REGENERATED.test(message)) return true;
  if (SAYS_UPDATED.test(message) && NAMES_A_RELEASE.test(message) && !bundledFrom(output.text)) return true;
  const head = headOf(output.text);
  const inputs = edits.filter(({ text, before }) => !isOutput(text || before));
  const isNamed = ({ path }: EditedFile): boolean => head.includes(posix.basename(path));
  const isTool = (file: EditedFile): boolean =>
    mayGenerate(file) ||
    /(?:^|\/)go\.mod$/.test(file.path) ||
    (GENERATOR_NAME.test(file.path) && !file.path.endsWith('.go'));
  if (inputs.some((file) => isNamed(file) || isTool(file))) return true;
  // A table made from declarations gains and loses the same names as they do.
  const words = new Set(changedWords(output));
  return inputs.some((file) => !file.path.endsWith('_test.go') && changedWords(file).some((word) => words.has(word)));
}
