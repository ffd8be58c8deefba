const TRAILER = /^[A-Za-z0-9][A-Za-z0-9-]*:(?:[ \t]|$)/;
const CHANGE_ID_LINE = /^Change-Id:[ \t]*(\S*)[ \t\r]*$/i;

export function subjectOf(message: string): string {
  const text = message.trimStart();
  const end = text.indexOf('\n');
  return (end < 0 ? text : text.slice(0, end)).trimEnd();
}

/** `fixup!`, `squash!` or `amend!`: a commit that waits to be folded into another. */
export function isFixup(message: string): boolean {
  return /^(?:fixup|squash|amend)! /.test(subjectOf(message));
}

export function isTrailer(line: string): boolean {
  return TRAILER.test(line);
}

/** The two trailers that Gerrit itself can insist on. */
export function isGerritTrailer(line: string): boolean {
  return /^(?:Change-Id|Signed-off-by):/i.test(line);
}

export interface MessageParts {
  /** Every line above the last paragraph, blank ones included. */
  above: string[];
  /** The last paragraph, where Gerrit looks for trailers. Empty when the subject is the only paragraph. */
  footer: string[];
}

export function splitFooter(message: string): MessageParts {
  const lines = message.trimEnd().split('\n');
  const first = lines.findIndex((line) => line.trim() !== '');
  const gap = lines.findLastIndex((line) => line.trim() === '');
  return gap > first ? { above: lines.slice(0, gap + 1), footer: lines.slice(gap + 1) } : { above: lines, footer: [] };
}

export function isChangeId(text: string): boolean {
  return /^I[0-9a-f]{40}$/.test(text) && !/^I0+$/.test(text);
}

function idOnLine(line: string): string | undefined {
  const id = CHANGE_ID_LINE.exec(line)?.[1] ?? /^Link: \S+\/id\/(I[0-9a-f]{40})\s*$/.exec(line)?.[1];
  return id !== undefined && isChangeId(id) ? id : undefined;
}

/** The valid ids in the footer, which are the ones that Gerrit sees. */
export function changeIdsOf(message: string): string[] {
  return splitFooter(message).footer.flatMap((line) => idOnLine(line) ?? []);
}

export function changeIdOf(message: string): string | undefined {
  return changeIdsOf(message).at(-1);
}

/** The distinct ids anywhere below the subject. A squash, or text typed under the footer, leaves them higher up. */
export function allChangeIds(message: string): string[] {
  const lines = message.split('\n').slice(1);
  const stray = lines.filter((line) => CHANGE_ID_LINE.test(line)).flatMap((line) => idOnLine(line) ?? []);
  return [...new Set([...stray, ...changeIdsOf(message)])];
}

export function withoutChangeId(message: string): string {
  const { above, footer } = splitFooter(message);
  const kept: string[] = [];
  let removed = false;
  for (const line of [...above, ...footer.filter((entry) => !idOnLine(entry))]) {
    const isId = CHANGE_ID_LINE.test(line);
    const doublesGap: boolean = removed && line === '' && (kept.at(-1) ?? '') === '';
    if (!isId && !doublesGap) kept.push(line);
    removed = isId;
  }
  return `${kept.join('\n').trimEnd()}\n`;
}

function isTrailerBlock(lines: string[]): boolean {
  if (lines.some(isGerritTrailer)) return true;
  return isTrailer(lines[0] ?? '') && lines.every((line) => isTrailer(line) || /^\s/.test(line));
}

/** Adds a trailer at the end of the footer, unless it is there. */
export function withTrailer(message: string, trailer: string): string {
  const { footer } = splitFooter(message);
  if (footer.includes(trailer)) return message;
  return `${message.trimEnd()}${isTrailerBlock(footer) ? '\n' : '\n\n'}${trailer}\n`;
}

/** The message with exactly this one id, in its footer. A message that is already so comes back untouched. */
export function withChangeId(message: string, id: string): string {
  const idLines = message.split('\n').filter((line) => CHANGE_ID_LINE.test(line) || idOnLine(line) === id);
  if (idLines.length === 1 && changeIdsOf(message).join() === id) return message;
  return withTrailer(withoutChangeId(message), `Change-Id: ${id}`);
}

export function newChangeId(): string {
  return `I${Buffer.from(crypto.getRandomValues(new Uint8Array(20))).toString('hex')}`;
}

/** Go's development and release branches put their name before each subject. */
export function branchPrefixFor(branch: string): string | undefined {
  return /^(?:dev|release-branch)\./.test(branch) ? `[${branch}] ` : undefined;
}

export function saysDoNotSubmit(message: string): boolean {
  return /do not submit/i.test(message);
}

/** Adds a paragraph above the trailers. */
export function withParagraph(message: string, paragraph: string): string {
  const { above, footer } = splitFooter(message);
  if (!footer.some(isTrailer)) return `${message.trimEnd()}\n\n${paragraph}\n`;
  return [...above, paragraph, '', ...footer, ''].join('\n');
}
