const FIRST_WORD = /^(?:[A-Z_][A-Z0-9_]*=\S*|[a-z~./$(][\w./\\~${}+-]*) /;
/** A flag, a pipe, a redirection, a substitution, an assignment or a path. */
const SHELL_SYNTAX = / --?[A-Za-z]| (?:\|\|?|&&|[12]?>>?|<) ?\S|\$[({A-Za-z]|\S=\S|[\w.*~]\/|; (?:do|then) /;
const SENTENCE_WORD =
  / (?:the|an?|to|of|is|are|was|were|be|and|or|but|that|which|this|it|its|we|with|when|in|on|by|as|for|from|so|not?|now|has|have|can|will|if)(?=[ ,]|$)/g;
const PIPE_OR_LOOP = / \| [a-z]|; (?:do|then) /;

/** Whether a line, less its quoted parts, reads like a shell command: shell syntax, and no sentence around it. */
export function readsAsCommand(text: string): boolean {
  if (/ \\$/.test(text)) return true;
  const bare = text.replace(/ '[^']*'/g, ' quoted');
  if (!FIRST_WORD.test(bare) || !SHELL_SYNTAX.test(bare) || /[\w)][.,]$|[a-z][.,] [A-Za-z]/.test(bare)) return false;
  const flags = bare.match(/ --?[A-Za-z]/g)?.length ?? 0;
  return PIPE_OR_LOOP.test(bare) || (` ${bare}`.match(SENTENCE_WORD)?.length ?? 0) <= flags / 2;
}
