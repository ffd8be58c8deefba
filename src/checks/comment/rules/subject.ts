import { type GoComment, isLineComment, linesOf } from '../../../go/comments.ts';
import type { Outline } from '../../../go/outline.ts';
import type { Rule } from '../../rule.ts';
import { publicMemberBelow } from '../audience.ts';
import { isForMachines, readsAsCode, sentencesOf, wordsOf } from '../prose.ts';

/** A label such as "should not happen" is no attempt at a sentence. */
const LEAST_WORDS = 9;
/** But two lines are one, and so is "is incremented by each worker". */
const LEAST_WORDS_IN_A_CLAUSE = 5;

const AUXILIARY = /^(?:is|are|was|were|has|will|gets|must be|can be|may be)\b(?! (?:it|there|this|that|we|they)\b)/i;
/** "Holds the ...". A plural noun, as in "Values that ..." or "Calls to ...", is not followed by these words. */
const THIRD_PERSON = /^(?!as |always |sometimes |perhaps |\w*(?:ss|us|is) )[a-z]+s (?:the|an?|whether|true|how)\b/i;
/** Verbs that open descriptions, and are hardly ever plural nouns. */
const DESCRIBING =
  /^(?:contains|indicates|specifies|represents|determines|ensures|tracks|counts(?! (?:of|for|are)\b)|holds|keeps)\b/i;
/** "Used by ...". The verb that would follow in "Cached for speed, the table is ..." comes after a comma. */
const PARTICIPLE =
  /^(?:[a-z]{2,}[^e]ed|used|held|kept|written) (?:by|when|whenever|to|for|on|if|once|each|only)\b[^,]*$/i;
/** Credit for borrowed code is customarily given so. */
const CREDIT = /^(?:based|inspired|generated|adapted|modell?ed|related)\b/i;

function lacksSubject(sentence: string): boolean {
  if (sentence.includes('?') || CREDIT.test(sentence)) return false;
  return [AUXILIARY, THIRD_PERSON, DESCRIBING, PARTICIPLE].some((opening) => opening.test(sentence));
}

/** The first word, if the comment is long enough to be prose and opens with a verb. */
function openingVerb({ code }: Outline, group: GoComment[], nextCode: number): string | undefined {
  const prose = linesOf(group)
    .map(({ text }) => text.trim())
    .join(' ');
  const [sentence = ''] = sentencesOf(prose);
  const least = group.length > 1 || /^(?:is|are) \w+ed\b/i.test(sentence) ? LEAST_WORDS_IN_A_CLAUSE : LEAST_WORDS;
  const verb = /^[A-Za-z][a-z]+(?= )/.exec(sentence)?.[0];
  if (!verb || wordsOf(prose).length < least || !lacksSubject(sentence) || readsAsCode(sentence)) return undefined;
  // In "closed when ..." above a field named closed, the word is the subject.
  const below = code.slice(nextCode, nextCode + 200).split('\n', 1)[0] ?? '';
  return below.split(/\W+/).includes(verb) ? undefined : verb;
}

export const subject: Rule<'goFile'> = {
  id: 'comment/subject',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a comment above code has a subject',
  reason:
    'A comment on lines of its own is read as prose, so it says what it is about: "hits is incremented ...", ' +
    'not "is incremented ...". A short label, and a command such as "Close the file.", are fine.',
  bad: 'package p\n\ntype cache struct {\n\t// is incremented when a lookup succeeds,\n\t// used by the statistics page\n\thits int\n}\n',
  good: 'package p\n\ntype cache struct {\n\t// hits is incremented when a lookup succeeds.\n\t// It is used by the statistics page.\n\thits int\n}\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#comment-sentences',
  check(facts) {
    const { file, isNewText } = facts;
    return file.comments.flatMap((comment) => {
      const { index, trailing, group, nextCode, line, column, text } = comment;
      // comment/doc-name speaks for the comments of top-level declarations.
      if (
        index > 0 ||
        trailing ||
        column === 1 ||
        !isLineComment(comment) ||
        file.startingAt.get(nextCode)?.kind === 'type'
      )
        return [];
      const isAboveCode =
        file.lines.lineAt(nextCode) === line + group.length && !/[})]/.test(file.code.charAt(nextCode));
      const verb = isAboveCode ? openingVerb(file, group, nextCode) : undefined;
      if (!verb || isForMachines(file, comment) || !isNewText(comment.start, text)) return [];
      // comment/field-doc speaks for these.
      if (/^[a-z]/.test(verb) && publicMemberBelow(facts, comment)) return [];
      const name = /^([A-Za-z_]\w*)(?: +:=| +=| +[\w*[])/.exec(file.code.slice(nextCode, nextCode + 100))?.[1];
      const isName = name && !/^(?:if|for|switch|case|return|go|defer|var|const|type|func|_)$/.test(name);
      return {
        line,
        column,
        message: `This comment opens with "${verb}" and has no subject; above code, a comment is written in sentences.`,
        hint: isName ? `Begin with what it describes: "// ${name} ...".` : 'Begin with what it describes.',
      };
    });
  },
};
