// Gathers what commit/tests reads.
import type { Recoding } from '../../../checks/commit/facts.ts';
import { type Policy, runRules } from '../../../checks/policy.ts';
import { isExported, type Outline, outlineOf } from '../../../go/outline.ts';
import type { Commit } from '../../../model/commit.ts';
import type { Finding } from '../../../model/finding.ts';
import type { ParsedSource } from './parsed-source.ts';

/** The file's functions, without comments and layout. */
function functionsOf({ text, comments, declarations }: Outline): string {
  const pieces = comments.map(
    ({ start, end }, at) => ' '.repeat(end - start) + text.slice(end, comments[at + 1]?.start),
  );
  const bare = text.slice(0, comments[0]?.start) + pieces.join('');
  const bodies = declarations.map(({ start, end }) => bare.slice(start, end)).filter((each) => /\bfunc\b/.test(each));
  return bodies
    .map((each) => each.replace(/\s+/g, ''))
    .sort()
    .join();
}

function casesIn({ code, declarations }: Outline): number {
  const branches = code.match(/\b(?:if|case|for)\b|&&|\|\|/g) ?? [];
  const exported = declarations.filter(({ kind, names: [name = ''] }) => kind === 'func' && isExported(name));
  return branches.length + exported.length;
}

function recodingOf({ source, file }: ParsedSource): Recoding | [] {
  const before = outlineOf(String(source.before ?? ''));
  if (functionsOf(file) === functionsOf(before)) return [];
  return { path: source.path, addedCases: casesIn(file) - casesIn(before) };
}

export function checkForTests({ hash, files, message }: Commit, parsed: ParsedSource[], policy: Policy): Finding[] {
  const recoded = (): Recoding[] => parsed.filter(({ source }) => source.commit === hash).flatMap(recodingOf);
  return runRules(policy, 'commit', { paths: files.map(({ path }) => path), message, recoded }, hash);
}
