/** Prints a Markdown table row by row. One that gets no rows is left out. */
export function table(...headings) {
  const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
  let isStarted = false;
  return (...cells) => {
    if (!isStarted) {
      console.log();
      print(headings);
      print(headings.map(() => '---'));
    }
    isStarted = true;
    print(cells);
  };
}

export const ms = (result) => `${result.ms.toFixed(0)} ms`;

export function verdict(ratio, target) {
  return `${target}${Number(ratio.toFixed(2)) <= target ? '' : ' (missed)'}`;
}
