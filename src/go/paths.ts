// Paths here are relative to the top of a repository, with forward slashes.

/** Other people's code and test input, which nobody reviews as Go. */
export function isVendorOrTestdata(name: string): boolean {
  return name === 'vendor' || name === 'testdata';
}

export function isOwnGoFile(path: string): boolean {
  return path.endsWith('.go') && !path.split('/').some(isVendorOrTestdata);
}

/** The Go repository's top-level test folder holds programs that are wrong on purpose. */
export function isCompilerTest(path: string): boolean {
  return path.startsWith('test/') && !path.startsWith('test/bench/') && path !== 'test/run.go';
}

export function needsGofmt(path: string): boolean {
  return isOwnGoFile(path) && !isCompilerTest(path);
}
