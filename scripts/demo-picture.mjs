// Runs the demo and draws what it printed, as a terminal would, into docs/demo.svg.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const COLUMNS = 104;
const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [7.8, 18, 16];
const STYLES = {
  1: 'font-weight="bold" fill="#ffffff"',
  2: 'fill="#8b949e"',
  31: 'fill="#ff7b72"',
  32: 'fill="#7ee787"',
  33: 'fill="#e3b341"',
  36: 'fill="#79c0ff"',
};

const { NO_COLOR: _, ...env } = process.env;
const demo = fileURLToPath(new URL('demo.mjs', import.meta.url));
const { status, stdout } = spawnSync('sh', ['-c', '"$0" "$1" 2>&1', process.execPath, demo], {
  env: { ...env, FORCE_COLOR: '1' },
  encoding: 'utf8',
});
if (status !== 0) throw new Error(`The demo failed:\n${stdout}`);

/** Each row is a list of runs of one style. */
const rows = [[]];
let [style, column] = ['', 0];
// oxlint-disable-next-line no-control-regex
for (const [character, code] of stdout.trim().matchAll(/\u001b\[(\d+)m|[^]/gu)) {
  if (code !== undefined) style = STYLES[code] ?? '';
  else if (character === '\n' || column === COLUMNS) {
    rows.push([]);
    column = 0;
  }
  if (code !== undefined || character === '\n') continue;
  if (rows.at(-1).at(-1)?.style !== style) rows.at(-1).push({ style, text: '' });
  rows.at(-1).at(-1).text += character.replace('&', '&amp;').replace('<', '&lt;');
  column++;
}

const lines = rows.map((runs, index) => {
  const spans = runs.map((run) => (run.style ? `<tspan ${run.style}>${run.text}</tspan>` : run.text));
  return `<text x="${MARGIN}" y="${MARGIN + 13 + index * CELL_HEIGHT}" xml:space="preserve">${spans.join('')}</text>`;
});
const [width, height] = [Math.ceil(COLUMNS * CELL_WIDTH), rows.length * CELL_HEIGHT].map((size) => size + 2 * MARGIN);
writeFileSync(
  new URL('../docs/demo.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
<g font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13" fill="#d1d7e0">
${lines.join('\n')}
</g>
</svg>
`,
);
