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
