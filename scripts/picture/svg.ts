// Draws a terminal's screen, as `tmux capture-pane -e` prints it.

const CELL = { width: 8.4, height: 18 };
const MARGIN = 14;
const PLAIN = '#d8dee9';
/** ANSI's eight colours. */
const COLOURS = ['#8b949e', '#ff7b72', '#7ee787', '#e3b341', '#79c0ff', '#d2a8ff', '#56d4dd', PLAIN];

interface Style {
  fill?: string;
  'font-weight'?: 'bold';
  'fill-opacity'?: number;
}

function restyled(style: Style, code: number): Style {
  if (code === 0) return {};
  if (code === 1) return { ...style, 'font-weight': 'bold' };
  if (code === 2) return { ...style, 'fill-opacity': 0.65 };
  if (code === 22) return { fill: style.fill };
  return /^[39]\d$/.test(String(code)) ? { ...style, fill: COLOURS[code % 10] } : style;
}

function span(text: string, style: Style): string {
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const attributes = Object.entries(style).flatMap(([name, value]) => (value ? ` ${name}="${value}"` : []));
  return text && attributes.length > 0 ? `<tspan${attributes.join('')}>${escaped}</tspan>` : escaped;
}

export function drawScreen(screen: string, columns: number, title: string): string {
  let style: Style = {};
  const rows = screen
    .trimEnd()
    .split('\n')
    .map((line, row) => {
      const [first = '', ...styled] = line.split('\x1b[');
      let text = span(first, style);
      for (const piece of styled) {
        const end = piece.indexOf('m');
        style = piece.slice(0, end).split(';').map(Number).reduce(restyled, style);
        text += span(piece.slice(end + 1), style);
      }
      return `<text x="${MARGIN}" y="${MARGIN + (row + 0.75) * CELL.height}" xml:space="preserve">${text}</text>`;
    });
  const [width, height] = [columns * CELL.width + 2 * MARGIN, rows.length * CELL.height + 2 * MARGIN];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<title>${title}</title>
<rect width="100%" height="100%" rx="8" fill="#161b22"/>
<g font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13.9" fill="${PLAIN}">
${rows.join('\n')}
</g>
</svg>
`;
}
