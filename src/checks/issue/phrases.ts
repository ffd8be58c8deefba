// The wording that gcr knows. It tells why a closed issue was closed, and which words to show first; it never decides
// an open issue. A phrase belongs here only if maintainers use it on real threads.
import { sentencesOf } from './prose.ts';

export type Gist = 'duplicate' | 'declined' | 'already-fixed' | 'invitation' | 'objection' | 'approach';

/** Patterns are matched against one sentence in lower case. A test runs each example. */
export const PHRASES: Record<Gist, [pattern: RegExp, example: string][]> = {
  duplicate: [
    [
      /\b(?:dupe?|duplicate) of\b(?! this\b)|\bas (?:a )?(?:dupe?|duplicate)\b|\bduplicates #\d/,
      'This is a dup of #12.',
    ],
  ],
  declined: [
    [/\bwork(?:s|ing) as (?:intended|designed|documented)\b/, 'The parser is working as intended.'],
    [/\bnot a (?:go )?bug\b/, 'That is surprising, though not a bug.'],
    [/\bwiki\/questions\b|\b(?:tracker|issues) (?:is not )?for (?:asking )?questions\b/, 'See go.dev/wiki/Questions.'],
    [/^timed out in state\b/, 'Timed out in state WaitingForInfo.'],
  ],
  'already-fixed': [
    [
      /(?<!\bbe )\bfixed (?:by|in|at|on|with|now)\b|\b(?:is|was|been|already|now|seems) fixed\b|^fixed[.!]?$/,
      'It was fixed.',
    ],
    [/^closed by merging\b/, 'Closed by merging abc1234 to the release branch.'],
  ],
  invitation: [
    [
      /\b(?:feel free to|please|you (?:want|like) to|^want to) (?:send|submit|mail|open) (?:in )?an? (?:cl|pr|change|patch|fix|pull)\b/,
      'Do you want to send a fix?',
    ],
    [/\bhappy to (?:review|accept)\b/, 'I am happy to review that.'],
  ],
  objection: [
    [/\bi (?:don't|do not) think (?:we (?:should|want)|(?:it|this)(?:'s| is) worth)\b/, "I don't think we want it."],
    [/\b(?:i|we)(?:'d| would) (?:rather|prefer) not\b/, 'I would rather not have a second flag.'],
    [/\bnot worth\b/, 'The gain is not worth a new type.'],
    [
      /\bwe(?: can't| cannot| won't|(?:'re| are) not going to| aren't going to) (?:change|add)\b/,
      "We can't change it.",
    ],
  ],
  approach: [
    [/\bwe (?:should|shouldn't|could|need to|(?:don't|do not) want)\b/, 'We could cache the result.'],
    [
      /\b(?:fix|solution|approach|option|possibility|plan)(?: here| for this)? (?:is|would be|might be)\b/,
      'One option is a lock.',
    ],
    [/\bi(?:'d| would)? (?:suggest|propose|recommend|prefer|rather)\b/, 'I suggest a second pass.'],
    [/\binstead\b(?!\?)|\brather than\b/, 'Return an error instead.'],
    [/\blet's\b/, "Let's start with the parser."],
    [
      /\b(?:should|must)(?:n't| not)\b(?! be (?:too|hard))|\bshould (?:probably |just |only )?(?:use|return|go|live|stay|do)\b/,
      'It must not block.',
    ],
    [/\b(?:would|might) be (?:better|simpler|cleaner)\b/, 'A method would be simpler.'],
    [/\bbelongs? (?:in|here|on)\b/, 'This belongs in another package.'],
    [/^(?:please )?(?:don't|do not|keep|avoid|use)\b/, 'Please keep the old name.'],
  ],
};

/** Before a phrase, in its clause, these take it back. */
const UNSAID = /\b(?:not|never|no|if|unless|once|until|when|whether|maybe|perhaps|might|could)\b[^,;:]*$|n't\b[^,;:]*$/;

function says(sentence: string, gist: Gist): boolean {
  const plain = sentence.toLowerCase().replaceAll('’', "'");
  // An invitation or a suggestion may be a question; a reason or an objection may not.
  if (plain.endsWith('?') && gist !== 'invitation' && gist !== 'approach') return false;
  return PHRASES[gist].some(([pattern]) => {
    const at = plain.search(pattern);
    return at >= 0 && (gist === 'approach' || !UNSAID.test(plain.slice(0, at)));
  });
}

/** The first of `gists` that `words` hold, and the sentence that holds it. */
export function findGist<G extends Gist>(words: string, gists: G[]): { gist: G; sentence: string } | undefined {
  const sentences = sentencesOf(words);
  for (const gist of gists) {
    const sentence = sentences.find((candidate) => says(candidate, gist));
    if (sentence) return { gist, sentence };
  }
  return undefined;
}
