/** An address in a commit that is not on the account. */
export interface StrayAddress {
  role: 'author' | 'committer';
  email: string;
  /** 'perhaps' when the project's rules cannot be read; 'no' when Gerrit will take it. */
  refused: 'yes' | 'perhaps' | 'no';
  /** False for another person's authorship, which is never rewritten. */
  mendable: boolean;
}

export interface EmailFacts {
  strays: StrayAddress[];
  /** The account's address to use instead, when one is known. */
  replacement: string | undefined;
  /** Whether git's user.email would bring the mistake back. */
  misconfigured: boolean;
  /** Where addresses are registered. */
  settingsUrl: string | undefined;
}
