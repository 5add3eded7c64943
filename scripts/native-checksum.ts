/**
 * Stands in for `node:zlib` in the built command. That module loads all of Node's streams, which takes a tenth of
 * Node's own start, so the Node that we know is asked for its native checksum alone.
 */
type Checksum = (data: string | NodeJS.ArrayBufferView, value: number) => number;

const mayAskForBinding =
  process.versions.node.startsWith("20.") && process.execArgv.length === 0 && !process.env["NODE_OPTIONS"];
const zlib = mayAskForBinding
  ? (process as unknown as { binding(name: string): { crc32: Checksum } }).binding("zlib")
  : process.getBuiltinModule("node:zlib");

export const crc32 = (data: string | NodeJS.ArrayBufferView, value: number = 0): number => zlib.crc32(data, value);
