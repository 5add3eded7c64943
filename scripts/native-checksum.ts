/** Stands in for `node:zlib` in the built command, since that module takes a tenth of Node's own start to load. */
import { isPlainNode20, nodeBinding } from "../frontends/cli/node-binding.js";

type Checksum = (data: string | NodeJS.ArrayBufferView, value: number) => number;

const zlib = isPlainNode20 ? nodeBinding<{ crc32: Checksum }>("zlib") : process.getBuiltinModule("node:zlib");

export const crc32 = (data: string | NodeJS.ArrayBufferView, value: number = 0): number => zlib.crc32(data, value);
