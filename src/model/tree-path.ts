/** Whether a path from a server can only name a file inside a work tree, and outside its git folder. */
export function isPlainTreePath(path: string): boolean {
  // Windows and macOS take these spellings for .git too.
  const isGitFolder = (part: string): boolean => /^(?:\.git|git~\d)[ .]*$/i.test(part.replace(/\p{Cf}/gu, ''));
  const isOdd = (part: string): boolean => ['', '.', '..'].includes(part) || isGitFolder(part.split(':')[0] ?? '');
  return !/[\0\n\\]|^[a-z]:/i.test(path) && !path.split('/').some(isOdd);
}
