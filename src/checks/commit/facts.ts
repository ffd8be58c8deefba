export interface NewFileFacts {
  /** The beginning of a new file. */
  text: string;
  /** The beginnings of some files of the same kind beside it, if it has no copyright notice. */
  neighbours: string[];
  year: number;
  ageUnknown: boolean;
}

export interface CommitFacts {
  /** Every path that the commit changes. */
  paths: string[];
  /** The first Go file in which a function changed, by more than comments and layout. */
  recoded(): string | undefined;
}
