/** A notice stands within this many characters of the top. */
export const HEAD_LENGTH = 3000;

const NOTICE = /\bcopyright\b|SPDX-License-Identifier|\bLicensed (?:under|to)\b|\bpublic domain\b/i;

export function hasNotice(text: string): boolean {
  return NOTICE.test(text.slice(0, HEAD_LENGTH));
}
