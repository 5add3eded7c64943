/** What the database should hold, as plain objects. It shares no code with the product. */

export interface Row {
  /** A unique descriptor. */
  AA: string;
  /** A descriptor with null suppression, which histories release and invert again. */
  AB: string;
  /** A signed descriptor. */
  AC: number;
  /** A multiple-value descriptor. */
  AD: string[];
  /** Its length varies much, so that records move between blocks. */
  AE: string;
}

export interface FileState {
  rows: Record<number, Row>;
  indexesAB: boolean;
  /** Fields that were added later. They stay empty. */
  newFields: number;
}

export type State = Record<number, FileState>;

export type Change = { file: number; isn: number; row: Row | undefined };

export const FILES = [1, 2];
export const FIELDS = ["01,AA,6,A,DE,UQ", "01,AB,8,A,DE,NU", "01,AC,4,P,DE", "01,AD,3,A,DE,NU,MU", "01,AE,250,A,NU"];

export function emptyState(): State {
  return Object.fromEntries(FILES.map((file) => [file, { rows: {}, indexesAB: true, newFields: 0 }]));
}

export function changed(state: State, changes: Change[]): State {
  const next = structuredClone(state);
  for (const { file, isn, row } of changes) {
    if (row) next[file].rows[isn] = row;
    else Reflect.deleteProperty(next[file].rows, isn);
  }
  return next;
}

/** Every record and index entry as a line. The entries of a descriptor are in the order of value, then ISN. */
export function linesOf(state: State): string[] {
  return FILES.flatMap((file) => {
    const rows = Object.entries(state[file].rows).map(([isn, row]) => ({ isn: Number(isn), ...row }));
    const descriptors = ["AA", ...(state[file].indexesAB ? ["AB"] : []), "AC", "AD"];
    const entries = descriptors.flatMap((name) =>
      rows
        .flatMap((row) => [...new Set([row[name]].flat())].map((value) => ({ value, isn: row.isn })))
        .filter(({ value }) => value !== "")
        .sort((a, b) => (a.value < b.value ? -1 : a.value > b.value ? 1 : a.isn - b.isn))
        .map(({ value, isn }) => `${file} index ${name} ${value} ${isn}`),
    );
    const added = "|".repeat(state[file].newFields);
    return [
      ...rows.map(({ isn, AA, AB, AC, AD, AE }) => `${file} record ${isn} ${[AA, AB, AC, AD, AE].join("|")}${added}`),
      ...entries,
    ];
  });
}
