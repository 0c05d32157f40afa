function scaled(value, units) {
  let index = 0;
  for (; value >= 999.5 && index < units.length - 1; index++) value /= 1000;
  return `${Number(value.toPrecision(3))} ${units[index]}`;
}

export const formatTime = (nanoseconds) => scaled(nanoseconds, ['ns', 'µs', 'ms', 's']);
export const formatBytes = (bytes) => scaled(Math.round(bytes), ['B', 'kB', 'MB', 'GB']);
export const formatRatio = (ratio) => ratio.toFixed(ratio < 10 ? 2 : 1);

/** A Markdown table with its columns lined up. */
export function formatTable(header, rows) {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => (row[column] ?? '').length)));
  const line = (row) => `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
