export interface NewFileFacts {
  /** A new file that has no copyright notice. */
  text: string;
  /** The beginnings of some files of the same kind beside it. */
  neighbours: string[];
  year: number;
  ageUnknown: boolean;
}

export interface CommitFacts {
  /** Every path that the commit changes. */
  paths: string[];
  /** The first Go file in which more than comments and layout changed. */
  recoded(): string | undefined;
}
