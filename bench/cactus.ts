/** A cactus plot as SVG: for each tool, the time of its n-th fastest decided file, on a logarithmic scale. */
import type { Result } from "./suites.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 400, 60, 130, 20, 50];
const STYLES = [["#0b63b6", ""], ["#b3400a", "7 3"], ["#26703a", "2 3"], ["#7b3fa0", "9 3 2 3"], ["#555555", "4 4"]];
const FASTEST = 0.001;

export function cactusPlot(results: readonly Result[], limit: number): string {
  const files = new Set(results.map(({ row }) => row)).size;
  const x = (count: number): string => (LEFT + ((WIDTH - LEFT - RIGHT) * count) / files).toFixed(1);
  const y = (seconds: number): string => (HEIGHT - BOTTOM - ((HEIGHT - TOP - BOTTOM) * Math.log(Math.max(seconds, FASTEST) / FASTEST)) / Math.log(limit / FASTEST)).toFixed(1);
  const grid = [0.001, 0.01, 0.1, 1, 10, 100].filter((seconds) => seconds <= limit).map((seconds) => {
    return `<path d="M${x(0)} ${y(seconds)}H${x(files)}" stroke="#ddd"/><text x="${LEFT - 8}" y="${y(seconds)}" dy="4" text-anchor="end">${seconds} s</text>`;
  });
  const ticks = [0, 1, 2, 3, 4].map((quarter) => Math.round((files * quarter) / 4)).map((count) => `<text x="${x(count)}" y="${HEIGHT - BOTTOM + 18}" text-anchor="middle">${count}</text>`);
  const curves = [...new Set(results.map(({ tool }) => tool))].map((tool, index) => {
    const times = results.filter((result) => result.tool === tool && result.outcome === "decided").map(({ seconds }) => seconds).sort((a, b) => a - b);
    const [colour, dashes] = STYLES[index % STYLES.length];
    const stroke = `fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"`;
    const legend = TOP + 10 + 40 * index;
    return `<polyline ${stroke} points="${times.map((seconds, rank) => `${x(rank + 1)},${y(seconds)}`).join(" ")}"/>` +
      `<path ${stroke} d="M${WIDTH - RIGHT + 12} ${legend + 8}h40"/><text x="${WIDTH - RIGHT + 12}" y="${legend}">${tool.name} (${times.length})</text>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>', ...grid, ...ticks, ...curves,
    `<text x="${x(files / 2)}" y="${HEIGHT - 10}" text-anchor="middle">files decided, each within that time</text>`, "</svg>", "",
  ].join("\n");
}
