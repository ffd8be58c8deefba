/**
 * The sentence in a server's complaint. googlesource.com wraps it in a dump of typed records, each under a line such as
 * `[type.googleapis.com/google.rpc.LocalizedMessage]`. Any other text is left as it is.
 */
export function serverMessage(text: string): string {
  const start = text.search(/^[ \t]*\[type\.googleapis\.com\//m);
  if (start < 0) return text;
  const sentences = [...text.matchAll(/^[ \t]*(?:message|description): "(.*)"[ \t]*$/gm)];
  const summary = text
    .slice(0, start)
    .replace(/^[A-Z_]+: /, '')
    .trim();
  return sentences.map(([, sentence = '']) => sentence.replace(/\\(["'\\])/g, '$1')).join('\n') || summary;
}
