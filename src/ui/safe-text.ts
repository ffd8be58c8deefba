// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to disarm
const UNSAFE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

function escaped(character: string): string {
  const code = character.charCodeAt(0);
  return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`;
}

export function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/[^\s/:@]{0,256}):[^\s/]{1,1024}@/g, '$1:***@');
}

/** Spells out control characters and direction overrides, so that text can only ever be text. */
export function safeText(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(UNSAFE, escaped);
}

/** JSON escapes the C0 controls itself; this adds the rest. */
export function safeJson(value: unknown): string {
  const json = JSON.stringify(value, null, 2);
  return json.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
