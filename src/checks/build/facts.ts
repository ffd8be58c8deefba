import type { FileChange } from '../../model/commit.ts';

/** What a Go tool said of one place, and the change is answerable for. */
export interface ToolMessage {
  path: string;
  line?: number;
  column?: number;
  excerpt?: string;
  message: string;
  /** The variables that choose another platform or tag, as a shell takes them. Empty for the host. */
  target: string;
  /** The tool's name for the check. */
  code?: string;
  /** The builders may never meet it, as in a generator that is kept out of its package. */
  doubtful?: boolean;
}

/** A file that a command such as `go mod tidy` would write otherwise than the commit has it. */
export interface StaleFile extends FileChange {
  /** The folder to run the command in. */
  folder: string;
  /** The first lines that would change, each after a + or a -. */
  sample: string[];
  /** The command changes the parent's file too, though in another way. */
  wasStale: boolean;
}

export interface TestFailure extends Pick<ToolMessage, 'path' | 'line'> {
  importPath: string;
  /** Undefined when the package failed as a whole. */
  name: string | undefined;
  output: string[];
}

/** A use of the standard library that is newer than go.mod's go line. */
export interface NewerApiUse extends Pick<ToolMessage, 'path' | 'line' | 'column' | 'excerpt'> {
  name: string;
  /** Such as "1.21". */
  since: string;
  allowed: string;
}
