import { type Policy, runRules } from '../../../checks/policy.ts';
import type { Formatting, Gofmt } from '../../../go/gofmt.ts';
import { minorOf } from '../../../go/module.ts';
import type { Finding } from '../../../model/finding.ts';
import { LIMITS } from '../../../model/limits.ts';
import { located, type ParsedSource } from './parsed-source.ts';
import type { Source } from './source.ts';

const CLEAN: Formatting = { state: 'clean' };

/** A commit with no go.mod is from before modules. A loose file could be from any time. */
function oldestGoOf({ placement, commit }: Source): number {
  if (placement) return minorOf(placement.module.goVersion);
  return commit ? 0 : Number.POSITIVE_INFINITY;
}

export async function reviewFormatting(
  formatter: Gofmt,
  parsedSources: ParsedSource[],
  policy: Policy,
): Promise<Finding[]> {
  const results = await formatter.format(parsedSources.map(({ source }) => source.content));
  const faulty = parsedSources
    .map((parsed, at) => ({ ...parsed, formatting: results[at] ?? CLEAN }))
    .filter(({ formatting }) => formatting.state !== 'clean');
  // Only now is it worth knowing whether a file was already that way.
  const earlier = faulty.map(({ source: { before } }) =>
    before && before.length <= LIMITS.sourceBytes ? before : undefined,
  );
  const earlierResults = (await formatter.format(earlier.filter((content) => content !== undefined))).reverse();
  return faulty.flatMap((parsed, at) => {
    const { source, file, formatting } = parsed;
    const before = earlier[at] && { text: String(earlier[at]), formatting: earlierResults.pop() ?? CLEAN };
    const { text, comments } = file;
    const facts = { text, comments, formatting, before, oldestGo: oldestGoOf(source), isTouched: source.isTouched };
    return runRules(policy, 'formatting', facts, source.commit).map((finding) => located(parsed, finding));
  });
}
