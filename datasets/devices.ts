/** Adabas device types: the block size and the blocks on a track for each kind of container. */
export type ContainerKind = "ASSO" | "DATA" | "WORK" | "PLOG" | "RLOG" | "CLOG" | "TEMP" | "SORT" | "DSIM";

export interface DeviceType {
  readonly name: string;
  readonly tracksPerCylinder: number;
  /** For a pseudo device, the physical device whose tracks it divides in its own way. */
  readonly liesOn?: string;
  readonly blocks: Record<ContainerKind, { readonly blockSize: number; readonly blocksPerTrack: number }>;
}

type Cell = readonly [blockSize: number, blocksPerTrack: number];

/** RLOG shares the column of PLOG; SORT and DSIM share that of TEMP. */
type Row = Omit<DeviceType, "blocks"> & Record<"ASSO" | "DATA" | "WORK" | "PLOG" | "CLOG" | "TEMP", Cell>;

// prettier-ignore
const ROWS: readonly Row[] = [
  // z/OS and z/VM; VSE has most of them too.
  { name: "3350", tracksPerCylinder: 30,
    ASSO: [1564, 11], DATA: [3008, 6], WORK: [4628, 4], PLOG: [4628, 4], CLOG: [3024, 6], TEMP: [3008, 6] },
  { name: "3370", tracksPerCylinder: 12,
    ASSO: [2044, 15], DATA: [3068, 10], WORK: [5120, 6], PLOG: [5120, 6], CLOG: [3072, 10], TEMP: [7680, 4] },
  { name: "3375", tracksPerCylinder: 12,
    ASSO: [2016, 15], DATA: [4092, 8], WORK: [4096, 8], PLOG: [4096, 8], CLOG: [4096, 8], TEMP: [8608, 4] },
  { name: "3380", tracksPerCylinder: 15,
    ASSO: [2004, 19], DATA: [4820, 9], WORK: [5492, 8], PLOG: [5492, 8], CLOG: [4820, 9], TEMP: [7476, 6] },
  { name: "3390", tracksPerCylinder: 15,
    ASSO: [2544, 18], DATA: [5064, 10], WORK: [5724, 9], PLOG: [5724, 9], CLOG: [5064, 10], TEMP: [8904, 6] },
  { name: "8345", tracksPerCylinder: 15, liesOn: "9345",
    ASSO: [4092, 10], DATA: [22780, 2], WORK: [22920, 2], PLOG: [22920, 2], CLOG: [22920, 2], TEMP: [22920, 2] },
  { name: "8350", tracksPerCylinder: 30, liesOn: "3350",
    ASSO: [3008, 6], DATA: [6232, 3], WORK: [9442, 2], PLOG: [9442, 2], CLOG: [9442, 2], TEMP: [9442, 2] },
  { name: "8380", tracksPerCylinder: 15, liesOn: "3380",
    ASSO: [3476, 12], DATA: [6356, 7], WORK: [9076, 5], PLOG: [9076, 5], CLOG: [9076, 5], TEMP: [9076, 5] },
  { name: "8381", tracksPerCylinder: 15, liesOn: "3380",
    ASSO: [3476, 12], DATA: [9076, 5], WORK: [11476, 4], PLOG: [11476, 4], CLOG: [9076, 5], TEMP: [9076, 5] },
  { name: "8385", tracksPerCylinder: 15, liesOn: "3380",
    ASSO: [4092, 10], DATA: [23292, 2], WORK: [23468, 2], PLOG: [23468, 2], CLOG: [23468, 2], TEMP: [23468, 2] },
  { name: "8390", tracksPerCylinder: 15, liesOn: "3390",
    ASSO: [3440, 14], DATA: [6518, 8], WORK: [10706, 5], PLOG: [10706, 5], CLOG: [8904, 6], TEMP: [8904, 6] },
  { name: "8391", tracksPerCylinder: 15, liesOn: "3390",
    ASSO: [4136, 12], DATA: [10796, 5], WORK: [13682, 4], PLOG: [13682, 4], CLOG: [8904, 6], TEMP: [18452, 3] },
  { name: "8392", tracksPerCylinder: 15, liesOn: "3390",
    ASSO: [4092, 12], DATA: [12796, 4], WORK: [18452, 3], PLOG: [18452, 3], CLOG: [18452, 3], TEMP: [18452, 3] },
  { name: "8393", tracksPerCylinder: 15, liesOn: "3390",
    ASSO: [4092, 12], DATA: [27644, 2], WORK: [27990, 2], PLOG: [27990, 2], CLOG: [27990, 2], TEMP: [27990, 2] },
  { name: "9345", tracksPerCylinder: 15,
    ASSO: [4092, 10], DATA: [7164, 6], WORK: [11148, 4], PLOG: [11148, 4], CLOG: [22920, 2], TEMP: [22920, 2] },
  // VSE's fixed-block disks, whose tracks are virtual.
  { name: "1512", tracksPerCylinder: 7,
    ASSO: [1536, 37], DATA: [18944, 37], WORK: [18944, 37], PLOG: [18944, 37], CLOG: [18944, 37], TEMP: [18944, 37] },
  { name: "5121", tracksPerCylinder: 15,
    ASSO: [2048, 16], DATA: [4096, 8], WORK: [4096, 8], PLOG: [4096, 8], CLOG: [4096, 8], TEMP: [4096, 8] },
  { name: "5122", tracksPerCylinder: 15,
    ASSO: [4096, 8], DATA: [8192, 4], WORK: [8192, 4], PLOG: [8192, 4], CLOG: [8192, 4], TEMP: [8192, 4] },
  { name: "5123", tracksPerCylinder: 15,
    ASSO: [4096, 8], DATA: [16384, 2], WORK: [16384, 2], PLOG: [16384, 2], CLOG: [16384, 2], TEMP: [16384, 2] },
  { name: "3512", tracksPerCylinder: 16,
    ASSO: [4096, 64], DATA: [16384, 16], WORK: [16384, 16], PLOG: [16384, 16], CLOG: [16384, 16], TEMP: [16384, 16] },
  // BS2000, whose tracks are virtual too. These figures are unconfirmed.
  { name: "2000", tracksPerCylinder: 20,
    ASSO: [2048, 8], DATA: [4080, 4], WORK: [4096, 4], PLOG: [4096, 4], CLOG: [4096, 4], TEMP: [4080, 4] },
  { name: "2001", tracksPerCylinder: 19,
    ASSO: [2044, 8], DATA: [4092, 4], WORK: [4096, 4], PLOG: [4096, 4], CLOG: [8192, 2], TEMP: [8192, 2] },
  { name: "2002", tracksPerCylinder: 19,
    ASSO: [4092, 4], DATA: [8188, 2], WORK: [8192, 2], PLOG: [8192, 2], CLOG: [16384, 1], TEMP: [16384, 1] },
  { name: "2003", tracksPerCylinder: 17,
    ASSO: [2044, 15], DATA: [6140, 5], WORK: [6144, 5], PLOG: [6144, 5], CLOG: [10240, 3], TEMP: [10240, 3] },
  { name: "2004", tracksPerCylinder: 17,
    ASSO: [6140, 5], DATA: [10236, 3], WORK: [10240, 3], PLOG: [10240, 3], CLOG: [30720, 1], TEMP: [30720, 1] },
  { name: "2005", tracksPerCylinder: 11,
    ASSO: [2044, 20], DATA: [4092, 10], WORK: [8192, 5], PLOG: [8192, 5], CLOG: [10240, 4], TEMP: [10240, 4] },
  { name: "2006", tracksPerCylinder: 11,
    ASSO: [4092, 10], DATA: [8188, 5], WORK: [10240, 4], PLOG: [10240, 4], CLOG: [10240, 4], TEMP: [10240, 4] },
  { name: "2300", tracksPerCylinder: 15,
    ASSO: [4096, 8], DATA: [8192, 4], WORK: [16384, 2], PLOG: [16384, 2], CLOG: [16384, 2], TEMP: [16384, 2] },
];

const sizesOf = (cell: Cell): DeviceType["blocks"][ContainerKind] => ({ blockSize: cell[0], blocksPerTrack: cell[1] });

function deviceTypeOf(row: Row): DeviceType {
  const PLOG = sizesOf(row.PLOG);
  const TEMP = sizesOf(row.TEMP);
  const blocks = {
    ASSO: sizesOf(row.ASSO),
    DATA: sizesOf(row.DATA),
    WORK: sizesOf(row.WORK),
    PLOG,
    RLOG: PLOG,
    CLOG: sizesOf(row.CLOG),
    TEMP,
    SORT: TEMP,
    DSIM: TEMP,
  };
  return { name: row.name, tracksPerCylinder: row.tracksPerCylinder, liesOn: row.liesOn, blocks };
}

export const DEVICE_TYPES: readonly DeviceType[] = ROWS.map(deviceTypeOf);

export function findDeviceType(name: string): DeviceType | undefined {
  return DEVICE_TYPES.find((device) => device.name === name);
}
