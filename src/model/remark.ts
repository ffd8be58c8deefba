import { truncate } from './width.ts';

/** What someone with a say in the project wrote on an issue, less quotations and code. */
export interface Remark {
  text: string;
  url: string;
  author: string;
  /** YYYY-MM-DD */
  date: string;
  /** A contributor has had a commit merged. GitHub shows a private member of the team in the same way. */
  role: 'maintainer' | 'contributor';
  /** The first sentence that proposes an approach or rules one out. */
  approach?: string;
}

/** The remarks on one issue that the author of a change has not been shown. */
export interface UnreadRemarks {
  /** owner/name#123 */
  issue: string;
  remarks: Remark[];
  /** Earlier remarks were shown for this change. */
  isUpdate: boolean;
  /** How long ago GitHub was asked; 0 for just now. */
  ageMs: number;
  /** Call it once they are on the screen. */
  markShown(): void;
}

/** `remarks` are oldest first. Those on an approach come first, the newest are preferred, and the last is always kept. */
export function mostUseful(remarks: Remark[], most: number): Remark[] {
  const byApproach = (a: Remark, b: Remark): number => Number(!a.approach) - Number(!b.approach);
  const [last, ...earlier] = remarks.toReversed();
  const kept = [last, ...earlier.sort(byApproach)].slice(0, most);
  return remarks.filter((remark) => kept.includes(remark)).sort(byApproach);
}

/** About `length` characters. A long text is entered at its approach, so that the cut does not lose it. */
export function excerptOf({ text, approach }: Pick<Remark, 'text' | 'approach'>, length: number): string {
  const at = approach ? text.indexOf(approach) : 0;
  if (text.length <= length || at <= 0 || at + (approach?.length ?? 0) <= length) return truncate(text, length);
  // Where little follows the approach, the sentences that lead up to it fill the room.
  const earliest = text.indexOf('. ', text.length - length) + 2;
  return `... ${truncate(text.slice(earliest > 1 ? Math.min(earliest, at) : at), length)}`;
}
