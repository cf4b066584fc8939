const [WIDTH, LABELS, BAR, GAP] = [720, 130, 17, 32];
const DECADES = [1, 10, 100, 1_000, 10_000, 100_000];
const PLOT = WIDTH - LABELS - 70;

const x = (nanoseconds) => LABELS + (PLOT * Math.log10(nanoseconds)) / (DECADES.length - 1);
const number = (value) => Math.round(value).toLocaleString('en');
const text = (left, top, content, more = '') =>
  `<text x="${left.toFixed(0)}" y="${top}"${more}>${content}</text>`;

/** Bars of nanoseconds for one object, on a log scale, in one group for each workload. */
export function drawChart(groups) {
  const shapes = [];
  let top = 28;
  for (const { work, times } of groups) {
    top += GAP;
    shapes.push(text(12, top - 8, work, ' font-weight="bold"'));
    for (const [contender, nanoseconds] of Object.entries(times)) {
      const fill = contender === 'nestjs-jmapper' ? '#e0234e' : '#9aa3ad';
      shapes.push(
        text(LABELS - 8, top + 12, contender, ' text-anchor="end"'),
        `<rect x="${LABELS}" y="${top}" width="${(x(nanoseconds) - LABELS).toFixed(0)}" height="${BAR - 3}" fill="${fill}"/>`,
        text(x(nanoseconds) + 6, top + 12, number(nanoseconds)),
      );
      top += BAR;
    }
  }
  const grid = DECADES.flatMap((decade) => [
    `<path d="M${x(decade).toFixed(0)} 40V${top + 6}" stroke="#e3e6e9"/>`,
    text(x(decade), top + 22, number(decade), ' text-anchor="middle" fill="#667"'),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top + 34}" font-family="sans-serif" font-size="12" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(12, 22, 'Nanoseconds to map one object (log scale, less is better)', ' font-size="14"'),
    ...grid,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
