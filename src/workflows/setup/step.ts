import type { Login } from '../../git/credentials.ts';
import type { Project } from '../../services/project/project.ts';
import { openInBrowser } from '../../system/browser.ts';

/** The answers given beforehand. Whatever is undefined is asked, or else takes its default. */
export interface SetupOptions {
  remote?: string;
  name?: string;
  email?: string;
  login?: Login;
  /** Without a login, the name under which SSH signs in to the server in .gitreview. */
  username?: string;
  credentialHelper?: string;
  hooks?: boolean;
  aliases?: boolean;
  replaceAliases?: boolean;
  tools?: boolean;
  browser?: boolean;
}

/** Says what was changed. Under -n nothing was, and the trace has spoken. */
export function report({ context }: Project, done: string): void {
  if (!context.dryRun) context.dialog.say(done);
}

/** Offers to open a page. With nobody at the terminal, only --browser opens one. */
export async function offerPage({ context }: Project, { browser }: SetupOptions, url: string): Promise<void> {
  const { dialog } = context;
  const wanted = browser ?? (dialog.canAsk && (await dialog.confirm('Open that page in your browser?', true)));
  if (wanted && !(await openInBrowser(context, url))) dialog.say(`No browser could be started. Open ${url} yourself.`);
}

/** For what only the user can do, elsewhere. True when they have done it and want it checked. */
export async function awaitUser({ context: { dialog, dryRun } }: Project, question: string): Promise<boolean> {
  return dialog.canAsk && !dryRun && dialog.confirm(question, true);
}
