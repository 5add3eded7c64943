import { median, type Row, type Sample } from "./measure.js";

const MOST_MIB = 250;
/** What ten times the work may add: the pools fill up only in a longer run. */
const FILLING_MIB = 24;

const ratioOf = ({ ours, theirs }: Row) => median(ours) / median(theirs);
const peakOf = ({ ours }: Row) => Math.max(...ours.map(({ peakMiB }) => peakMiB));
const nameOf = ({ work, size }: Row) => (size ? `${work}, ${size}` : work);

function times(samples: readonly Sample[]) {
  const all = samples.map(({ seconds }) => seconds);
  const [middle, least, most] = [median(samples), Math.min(...all), Math.max(...all)].map((seconds) =>
    Math.round(seconds * 1000).toLocaleString("en"),
  );
  return `${middle} (${least}-${most})`;
}

function target(row: Row, limit: number | undefined) {
  return limit === undefined ? "" : `${Number(limit.toFixed(2))} ${ratioOf(row) <= limit ? "met" : "missed"}`;
}

/** In Markdown, with the sizes of each work together. */
export function table(rows: readonly Row[]): string {
  const heading = ["Work", "ms", "Baseline", "ms", "Ratio", "Must", "Aim", "Peak MiB"];
  const body = [...new Set(rows.map(({ work }) => work))]
    .flatMap((work) => rows.filter((row) => row.work === work))
    .map((row) => [
      nameOf(row),
      times(row.ours),
      row.baseline,
      times(row.theirs),
      ratioOf(row).toFixed(2),
      ...[row.must, row.aim].map((limit) => (isFullSize(row, rows) ? target(row, limit) : "")),
      peakOf(row).toFixed(0),
    ]);
  return [heading, heading.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function misses(rows: readonly Row[]): string[] {
  return rows.flatMap((row) => {
    const smallest = rows.find(({ work }) => work === row.work)!;
    const missed = {
      time: isFullSize(row, rows) && ratioOf(row) > (row.must ?? Infinity),
      memory: peakOf(row) > MOST_MIB,
      "growth in time": median(row.ours) > 10 * median(smallest.ours),
      "growth in memory": peakOf(row) > peakOf(smallest) + FILLING_MIB,
    };
    return Object.entries(missed).flatMap(([what, isMissed]) => (isMissed ? [`the ${what} of ${nameOf(row)}`] : []));
  });
}

function isFullSize(row: Row, rows: readonly Row[]) {
  return row === rows.findLast(({ work }) => work === row.work);
}
