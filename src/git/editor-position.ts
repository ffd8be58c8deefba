/** The name of the program in an editor command such as `"C:/VS Code/code.exe" --wait`. */
function programOf(editor: string): string {
  const [, quoted, bare = ''] = /^\s*(?:["']([^"']*)["']|(\S*))/.exec(editor) ?? [];
  return (quoted ?? bare).replace(/^.*[\\/]|\.(?:exe|cmd|bat|sh)$/gi, '').toLowerCase();
}

/** The command and the last argument that open a file at a line. `+LINE` is the custom wherever no other is known. */
export function editorAt(editor: string, path: string, line: number | undefined): [command: string, target: string] {
  const program = programOf(editor);
  if (line === undefined || /^(?:notepad|wordpad|open|true|:)$/.test(program)) return [editor, path];
  if (/^(?:code(?:-insiders)?|codium|cursor)$/.test(program)) return [`${editor} --goto`, `${path}:${line}`];
  if (/^(?:subl|sublime_text|zed|hx|atom)$/.test(program)) return [editor, `${path}:${line}`];
  if (/^(?:(?:goland|idea)(?:64)?|kate|mate)$/.test(program)) return [`${editor} --line ${line}`, path];
  return [`${editor} ${program === 'notepad++' ? '-n' : '+'}${line}`, path];
}
