import { geometricMean, speedRatios } from "../harness/report.mjs";

const COLOURS = { decode: "#2f6fde", encode: "#e8890c" };
const LEFT = 130;
const TOP = 56;
const ROW = 40;
const PLOT = 540;

const escapeText = (text) => text.replace(/[<&]/g, (unit) => `&#${unit.charCodeAt(0)};`);
const label = (x, y, text, style = "") => `<text x="${x}" y="${y}" ${style}>${escapeText(text)}</text>`;

/** An SVG bar chart of how many times faster `ours` is than the fastest of `rivals`. */
export function drawChart(results, title, ours, rivals) {
  const names = [...Object.keys(results), "geometric mean"];
  const series = Object.keys(COLOURS).map((job) => {
    const ratios = speedRatios(results, job, ours, rivals);
    return { job, ratios: [...ratios, geometricMean(ratios)] };
  });
  const unit = PLOT / Math.ceil(Math.max(...series.flatMap(({ ratios }) => ratios)));
  const bottom = TOP + names.length * ROW;
  const bars = series.flatMap(({ job, ratios }, order) => [
    `<rect x="${LEFT + order * 90}" y="33" width="11" height="11" fill="${COLOURS[job]}"/>`,
    label(LEFT + order * 90 + 16, 43, job),
    ...ratios.flatMap((ratio, row) => {
      const y = TOP + row * ROW + order * 16;
      const width = Math.round(ratio * unit);
      return [
        `<rect x="${LEFT}" y="${y}" width="${width}" height="14" fill="${COLOURS[job]}"/>`,
        label(LEFT + width + 5, y + 12, `${ratio.toFixed(1)}×`),
      ];
    }),
  ]);
  const level = Math.round(LEFT + unit);
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 ${bottom + 20}" font-family="sans-serif" font-size="13">`,
    `<title>${escapeText(title)}</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    label(LEFT, 21, title, 'font-weight="bold"'),
    ...names.map((name, row) => label(LEFT - 8, TOP + row * ROW + 20, name, 'text-anchor="end"')),
    ...bars,
    `<path d="M${level} ${TOP - 4}V${bottom - 4}" stroke="#222" stroke-dasharray="4 3"/>`,
    label(level, bottom + 11, "fastest peer", 'text-anchor="middle"'),
    "</svg>",
  ].join("\n")}\n`;
}
