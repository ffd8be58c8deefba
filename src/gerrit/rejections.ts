import { GcrError } from '../model/errors.ts';

type Row = [pattern: RegExp, cause: string, next: string];

const ASK_ADMIN = "Ask the project's administrators.";
const REWORD = "Run 'gcr reword' and save, which puts exactly one valid id in the footer.";
const NEW_ID = "Run 'gcr change --into REV --new-id -q' to make it a new change.";
const UPSTREAM = "Check the upstream with 'git branch -vv'; 'git branch --set-upstream-to' changes it.";
const DROP_OPTION = "Run 'gcr mail' again without that option.";

// The wording drifts between releases, so each row matches only the part that has stayed. The first match wins.
const ROWS: Row[] = [
  [
    /Contributor Agreement/,
    'you have not signed the contributor agreement',
    "Run 'gcr setup', which opens the page where it is signed.",
  ],
  [
    /Upload denied for project/,
    'your account may not upload to this project',
    `${ASK_ADMIN} 'gcr doctor' shows which account you use.`,
  ],
  [/receive-pack not permitted/, 'this server does not let you push', ASK_ADMIN],
  [
    /refs\/for\/ names blocks change upload/,
    'a real branch under refs/for/ blocks all uploads',
    `${ASK_ADMIN} They must delete it.`,
  ],

  [
    /found a private key|contains a private\s+key/,
    'the server found what looks like a private key in the change',
    "Take it out, or run 'gcr mail --nokeycheck' if it is a test key that is meant to be public.",
  ],

  [/missing subject/, 'a message has no subject line', "Run 'gcr reword' and write one."],
  [/missing Change-Id|Change-Id must be in/, 'a message has no Change-Id in its last paragraph', REWORD],
  [/multiple Change-Id lines/, 'a message has more than one Change-Id', REWORD],
  [
    /does not match Change-Id of target/,
    'a Change-Id is not that of the change being updated',
    "Run 'gcr reword' and put the original id back.",
  ],
  [/invalid Change-Id/, 'a Change-Id is malformed', REWORD],
  [
    /invalid (?:author|committer)|does not match your user account/,
    "a commit's address is not one of your Gerrit account's",
    "Run 'gcr setup' to set the right address, then 'gcr check --fix'.",
  ],
  [/not Signed-off-by/, 'this project requires a Signed-off-by line', "Run 'gcr change -q -s'."],
  [/not allowed to upload merges/, 'you may not upload merge commits', "Run 'gcr sync' to rebase instead."],
  [/FORGE_SERVER/, 'a merge that Gerrit itself made was amended', "Run 'gcr undo', or 'gcr rebase-work' to drop it."],
  [/contains banned commit/, 'the history holds a banned commit', "Run 'gcr rebase-work' and drop it."],
  [
    /maximum number of files/,
    'the change touches too many files',
    "Split it: 'git reset HEAD^', then 'gcr change --new' for each part.",
  ],

  [
    /no new changes/,
    'Gerrit already has this commit, as a patch set or on a branch',
    "Edit and run 'gcr change' first, or 'gcr sync' if it was merged. If you mailed it just now, try again in a minute.",
  ],
  [
    /already exists/,
    'this very commit was uploaded before',
    "Run 'gcr change -q' to commit it afresh, then 'gcr mail'.",
  ],
  [
    /change \S+ closed/,
    'the change is merged or abandoned',
    `Run 'gcr sync' if it is merged or 'gcr restore' if it is abandoned. Or: ${NEW_ID}`,
  ],
  [
    /same Change-Id in multiple changes|duplicate request/,
    'two commits have the same Change-Id',
    `Fold them with 'gcr rebase-work'. Or: ${NEW_ID}`,
  ],
  [/has duplicates/, 'the Change-Id names several changes on this branch', NEW_ID],
  [/no common ancestry/, 'the work shares no history with the target branch', UPSTREAM],
  [/implicit merges detected/, 'the work is built on another branch than its target', `Run 'gcr sync'. ${UPSTREAM}`],
  [/all not in target/, 'this project needs a base for a chain with a merge', "Run 'gcr mail -o base=COMMIT'."],
  [
    /exceeds the max limit/,
    'too many changes at once, probably for the wrong branch',
    `${UPSTREAM} Or mail a lower commit first.`,
  ],
  [/project state does not permit/, 'the project is read-only', ASK_ADMIN],
  [
    /not permitted: update/,
    'the push went straight to a branch, which you may not update',
    "Run 'gcr mail' without -o, and check remote.*.push in git config.",
  ],
  [
    /cannot add patch set/,
    'you may not add a patch set to that change, or it is locked',
    `Ask its owner. Or: ${NEW_ID}`,
  ],
  [
    /Toggle-Wip-State/,
    'you may not change whether this is work in progress',
    "Run 'gcr mail' without --wip and --ready.",
  ],
  [
    /does not identify a registered user|Account '.*' (?:not found|is ambiguous)/,
    'a reviewer is not known to Gerrit',
    "Run 'gcr mail' with the address that they registered.",
  ],
  [
    /prohibited by Gerrit/,
    'you may not create changes for this branch',
    `${UPSTREAM} If it is right, ask the project's administrators.`,
  ],
  [
    /Applying label|label .* is (?:not a configured|restricted)|is not a valid value|not a configured label/i,
    'you may not cast that vote here',
    "Run 'gcr mail' without --trybot, --autosubmit or --label; a reviewer can vote instead.",
  ],
  [/mutually exclusive/, 'two options contradict each other', "Run 'gcr mail' with just one of them."],
  [
    /private changes are disabled|edit is not supported|skip-validation|push justification|is not a valid option|see help|does not support push options/,
    'the server does not accept an option',
    DROP_OPTION,
  ],
  [
    /topic length|maximum number of allowed changes|hashtags may not|custom-keyed-value|identifier cannot be empty|topic can't contain/,
    "the server does not accept an option's value",
    "Mend the value, then run 'gcr mail' again.",
  ],
  [
    /base not found|base must be a commit|merged with base|not merged into branch/,
    'the base or merged option does not fit',
    DROP_OPTION,
  ],
  [
    /cannot combine normal pushes and magic/,
    'git pushed another ref along with the change',
    "Look for push settings in 'git config --list', such as remote.*.mirror.",
  ],
  [
    /change \d+ (?:not found|missing revisions)|internal (?:server )?error/,
    'the server failed',
    "Run 'gcr pending' to see what arrived, then 'gcr mail' again.",
  ],
  [/(?:branch \S+|refs\/\S+) not found/, 'the target branch does not exist on the server', UPSTREAM],
  [
    /^conflict|error during submit/,
    'the change could not be merged at once',
    "Run 'gcr pending' to see whether it was created, then 'gcr sync'.",
  ],
];

/** A cause and a next command for one of Gerrit's refusals; undefined for text that is none of them. */
export function explainRejection(text: string, detail: string[] = []): GcrError | undefined {
  const row = ROWS.find(([pattern]) => pattern.test(text.slice(0, 4000)));
  // Gerrit joins the URL of the agreement to the text without a space.
  const said = [text.replace(/(\(id=\d+\))(?=http)/, '$1 '), ...detail]
    .filter((line) => !line.includes('git push -o nokeycheck'))
    .join('\n');
  return row && new GcrError(row[1], { why: `Gerrit says: ${said}`, next: row[2] });
}
