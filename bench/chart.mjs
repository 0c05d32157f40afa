import { CONTENDERS, isClasspack } from './contenders/index.mjs';
import { formatRatio } from './format.mjs';
import { geometricMean } from './statistics.mjs';

const CHARTED = [
  'pooled',
  'default',
  'string',
  'dto',
  'csharp',
  'protobuf',
  'avsc',
  'records',
  'msgpackr',
  'cbor-records',
  'cbor',
  'json',
  'transformer',
];
const PANELS = [
  { title: 'Encode speed', note: 'higher is better', ratio: (cell, json) => json.encode / cell.encode },
  { title: 'Decode speed', note: 'higher is better', ratio: (cell, json) => json.decode / cell.decode },
  { title: 'Size', note: 'lower is better', ratio: (cell, json) => cell.size / json.size },
];
const [LABELS, PANEL, BAR, TOP, LINE] = [270, 180, 120, 76, 24];

/** An SVG of each contender relative to JSON, as a geometric mean over the workloads on which JSON ran. */
export function chartOf(results) {
  const runs = [...results.values()].filter((cells) => cells.has('json'));
  const names = CHARTED.filter((name) => runs.every((cells) => cells.get(name)?.encode));
  if (runs.length === 0) throw new Error('the chart needs the row default or pooled');

  const [width, height] = [LABELS + PANEL * PANELS.length, TOP + LINE * names.length + 12];
  const caption = `Relative to JSON: geometric mean over ${runs.length} workloads`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" role="img" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    `<title>${caption}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(12, 22, caption),
    ...names.map((name, i) => text(LABELS - 12, TOP + i * LINE + 13, CONTENDERS[name].title, 'text-anchor="end"')),
    ...PANELS.flatMap((panel, i) => drawPanel(panel, LABELS + i * PANEL, names, runs)),
    '</svg>\n',
  ].join('\n');
}

function drawPanel({ title, note, ratio }, x, names, runs) {
  const values = names.map((name) => geometricMean(runs.map((cells) => ratio(cells.get(name), cells.get('json')))));
  const bars = values.flatMap((value, i) => {
    const [y, length] = [TOP + i * LINE, Math.max(1, Math.round((BAR * value) / Math.max(...values)))];
    const colour = isClasspack(names[i]) ? '#0969da' : '#8c959f';
    return [
      `<rect x="${x}" y="${y}" width="${length}" height="17" fill="${colour}"/>`,
      text(x + length + 5, y + 13, `${formatRatio(value)}×`),
    ];
  });
  return [text(x, TOP - 26, title, 'font-weight="bold"'), text(x, TOP - 10, note, 'font-size="11"'), ...bars];
}

function text(x, y, content, attributes = '') {
  return `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${content}</text>`;
}
