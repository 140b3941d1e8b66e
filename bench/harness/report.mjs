export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const formatTime = (microseconds) =>
  microseconds === undefined ? "-" : `${Number(microseconds.toPrecision(3))}`;

/** A Markdown table with aligned columns. */
export function table(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const line = (row) =>
    `| ${row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join(" | ")} |`;
  const rule = widths.map((width, column) => (column ? `${"-".repeat(width - 1)}:` : "-".repeat(width)));
  return [header, rule, ...rows].map(line).join("\n");
}

/** In what follows, `results` is `{ [workload]: what race gave }`. */
export function timesTable(results, job) {
  const workloads = Object.keys(results);
  const names = new Set(workloads.flatMap((workload) => Object.keys(results[workload][job])));
  const rows = [...names].map((name) => [
    name,
    ...workloads.map((workload) => formatTime(results[workload][job][name])),
  ]);
  return table([`${job}, µs`, ...workloads], rows);
}

/** For each workload, the time of the fastest of `rivals` over that of `ours`; undefined if either side did not run. */
export function speedRatios(results, job, ours, rivals) {
  const ratios = Object.values(results).map(({ [job]: times }) => {
    return Math.min(...rivals.map((rival) => times[rival] ?? Infinity)) / times[ours];
  });
  return ratios.every(Number.isFinite) ? ratios : undefined;
}

/** `comparisons` is a list of `[label, ours, rivals]`. */
export function ratiosTable(results, jobs, comparisons) {
  const rows = comparisons.flatMap(([label, ours, rivals]) =>
    jobs.flatMap((job) => {
      const ratios = speedRatios(results, job, ours, rivals);
      return ratios
        ? [[`${label}, ${job}`, ...[...ratios, geometricMean(ratios)].map((ratio) => ratio.toFixed(2))]]
        : [];
    }),
  );
  return table(["speed ratio", ...Object.keys(results), "geometric mean"], rows);
}
