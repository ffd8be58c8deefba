// Editors as sed scripts, which git and gcr run through the shell.

export const sed = (script: string) => `edit() { sed '${script}' "$1" >"$1.new" && mv "$1.new" "$1"; }; edit`;

/** Writes a subject where there is none or only a prefix, and keeps both sides of a conflict. */
export const usualEditor = (subject: string) => ({
  GIT_EDITOR: sed(`1s/^.*: *$//;1s/^$/${subject}/;/^[<=>]\\{7\\}/d`),
});

/** Adds a paragraph under the subject. */
export const editorAdding = (text: string) => ({ GIT_EDITOR: sed(`1s/$/\\\n\\\n${text}/`) });
