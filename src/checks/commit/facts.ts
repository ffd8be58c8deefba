import type { FileChange } from '../../model/commit.ts';
import type { Problem } from '../../model/finding.ts';

export interface NewFileFacts {
  /** The beginning of a new file. */
  text: string;
  /** The beginnings of some files of the same kind beside it, if it has no copyright notice. */
  neighbours: string[];
  year: number;
  ageUnknown: boolean;
}

/** A Go file in which a function changed, by more than comments and layout. */
export interface Recoding {
  path: string;
  /** How many more branches and exported functions it has than before. */
  addedCases: number;
}

export interface CommitFacts {
  /** Every path that the commit changes. */
  paths: string[];
  message: string;
  recoded(): Recoding[];
}

/** A text file that a commit changes. A side that does not exist is empty. */
export interface EditedFile extends FileChange {
  text: string;
  before: string;
}

export interface ContentFacts {
  message: string;
  /** Every path that the commit changes. */
  paths: string[];
  edits: EditedFile[];
  /** The modules.txt of each touched vendor folder that has one, by that folder. */
  vendorLists: Map<string, string>;
  /** The touched programs that a generated file or a go:generate line names, with that file. */
  generators: { path: string; namedIn: string }[];
  /** The repository is Go's own. */
  isStandardLibrary: boolean;
}

/** An added line that `git diff --check` objects to. */
export interface SpacingFault {
  line: number;
  /** In git's words, such as "trailing whitespace". */
  fault: string;
}

export interface SpacingFacts {
  file: EditedFile;
  faults: SpacingFault[];
}

export interface UntrackedFacts {
  edits: EditedFile[];
  /** `text` is given for a Go file. */
  untracked: { path: string; text?: string }[];
}

/** A commit on top of a mailed change that was probably meant as an amend. */
export interface AfterthoughtFacts {
  /** The mailed commit's short hash and subject. */
  target: string;
}

/** What one of the guards of `gcr mail` says. */
export type Refusal = Pick<Problem, 'path' | 'message' | 'hint'>;
