const [WIDTH, LABELS, BAR, GAP] = [720, 130, 19, 34];
const PLOT = WIDTH - LABELS - 110;
/** A longer bar is cut off, so that the others can still be compared. */
const LONGEST = 3;
const LEFT_OUT = ['mapArray', 'projection'];

export const rounded = (time) => Number(time.toPrecision(3)).toLocaleString('en');
const text = (left, top, content, more = '') =>
  `<text x="${left.toFixed(0)}" y="${top}"${more}>${content}</text>`;

/** One group of bars for each kind of work, scaled to its hand-written time. */
export function drawChart(rows) {
  const shapes = [];
  let top = 24;
  for (const { work, unit, times } of rows) {
    top += GAP;
    shapes.push(text(12, top - 8, work, ' font-weight="bold"'));
    for (const [contender, time] of Object.entries(times)) {
      if (LEFT_OUT.includes(contender)) continue;
      const share = time / Object.values(times)[0];
      const width = (PLOT * Math.min(share, LONGEST)) / LONGEST;
      const [name, fill] =
        contender === 'ours' ? ['nestjs-jmapper', '#e0234e'] : [contender, '#9aa3ad'];
      shapes.push(
        text(LABELS - 8, top + 12, name, ' text-anchor="end"'),
        `<rect x="${LABELS}" y="${top}" width="${width.toFixed(0)}" height="${BAR - 4}" fill="${fill}"/>`,
        ...(share > LONGEST
          ? [
              `<path d="M${LABELS + PLOT - 24} ${top + BAR - 3}l8 -${BAR - 2}" stroke="#fff" stroke-width="5"/>`,
            ]
          : []),
        text(LABELS + width + 6, top + 12, `${rounded(time)} ${unit}`),
      );
      top += BAR;
    }
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top + 12}" font-family="sans-serif" font-size="12" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(12, 22, 'Time for a route, a query and one object (less is better)', ' font-size="14"'),
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
