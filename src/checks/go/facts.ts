import type { GoComment } from '../../go/comments.ts';
import type { Formatting } from '../../go/gofmt.ts';
import type { GoModule } from '../../go/module.ts';
import type { Declaration, Outline } from '../../go/outline.ts';
import type { PackageNames } from '../../go/package.ts';
import type { Misspellings } from '../../model/misspellings.ts';

/** What the comment/ and go/ rules know of one file. The caller keeps the problems on touched lines. */
export interface CodeFacts {
  /** With forward slashes. */
  path: string;
  file: Outline;
  /** The package clause and the declarations whose first line or doc comment was touched. */
  touched: Declaration[];
  /** Both are undefined where there is no go.mod. */
  module: GoModule | undefined;
  importPath: string | undefined;
  /** True under --files, where nothing tells new code from old. */
  ageUnknown: boolean;
  /** Whether the change brings this name into the package. */
  isNew(declaration: Declaration, name?: string): boolean;
  /** Whether the change wrote this text, at this offset. What gofmt realigned, or only moved, is touched but not new. */
  isNewText(start: number, text: string): boolean;
  packageNames(): PackageNames;
  misspellings: Misspellings;
}

export interface FormattedText {
  text: string;
  formatting: Formatting;
}

export interface GofmtFacts extends FormattedText {
  /** The file as the change found it. */
  before: FormattedText | undefined;
  comments: GoComment[];
  /** The oldest release that the code is written for: the 24 of "go 1.24". */
  oldestGo: number;
  isTouched(line: number): boolean;
}

/** Code that the rules passed over, because it is past a limit. */
export interface SkippedCode {
  /** Undefined when the whole file was skipped. */
  function?: { name: string; line: number };
  /** Completes "because it ...". */
  excess: string;
}

export function isTestFile({ path }: CodeFacts): boolean {
  return path.endsWith('_test.go');
}
