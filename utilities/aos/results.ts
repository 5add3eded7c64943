/** The state of Delta Save in a database, as the library shows it. Times are ISO, and null before the first such save. */
export interface DeltaSaveStatus {
  readonly status: "not installed" | "disabled" | "enabled";
  readonly dlog: {
    readonly blocks: number;
    readonly firstRabn: number;
    readonly lastRabn: number;
    readonly usedBlocks: number;
    readonly usagePercent: number;
  } | null;
  readonly fullSaveNumber: number;
  readonly fullSaveTime: string | null;
  readonly deltaSaveNumber: number;
  readonly deltaSaveTime: string | null;
  /** The blocks of files that a delta save would take; null if that is not known. */
  readonly changedBlocks: number | null;
  readonly filesChangedByUtilities: readonly number[];
}
