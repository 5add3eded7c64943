/**
 * The CRC-32 of two stretches of bytes from the CRC-32 of each, without reading them. A CRC is a remainder of
 * polynomials over GF(2), so bytes behind a stretch multiply its remainder by x to the power of their bits.
 * Bit 31 of a number stands for x⁰, and bit 0 for x³¹.
 */
const POLYNOMIAL = 0xedb88320;
const ONE = 1 << 31;
const X_TO_THE_EIGHTH = 1 << 23;
const MOST_TABLES = 64;

const tables = new Map<number, Int32Array>();

/**
 * For stretches of this length: `shifted(first, table) ^ crc32(stretch)` equals `crc32(stretch, first)`.
 * It is quick only for a length that recurs.
 */
export function shiftTable(bytes: number): Int32Array {
  return tables.get(bytes) ?? tableFor(bytes);
}

/** What a checksum adds to that of the bytes behind it. It is signed, which spares V8 a box for each. */
export function shifted(checksum: number, table: Int32Array): number {
  return (
    (table[checksum & 0xff] as number) ^
    (table[256 + ((checksum >> 8) & 0xff)] as number) ^
    (table[512 + ((checksum >> 16) & 0xff)] as number) ^
    (table[768 + (checksum >>> 24)] as number)
  );
}

/** The product for each value of each byte of a checksum. */
function tableFor(bytes: number): Int32Array {
  const table = new Int32Array(4 * 256);
  const factor = power(X_TO_THE_EIGHTH, bytes);
  for (let bit = 0; bit < 32; bit++) {
    const [start, value, product] = [256 * (bit >> 3), 1 << (bit & 7), multiply(1 << bit, factor)];
    for (let lower = 0; lower < value; lower++)
      table[start + value + lower] = (table[start + lower] as number) ^ product;
  }
  if (tables.size === MOST_TABLES) tables.clear();
  tables.set(bytes, table);
  return table;
}

function power(base: number, exponent: number): number {
  let result = ONE;
  for (let rest = exponent, square = base; rest > 0; rest >>>= 1, square = multiply(square, square)) {
    if (rest & 1) result = multiply(result, square);
  }
  return result;
}

function multiply(one: number, other: number): number {
  let product = 0;
  for (let rest = one, term = other; rest !== 0; rest <<= 1, term = (term >>> 1) ^ (term & 1 ? POLYNOMIAL : 0)) {
    if (rest & ONE) product ^= term;
  }
  return product;
}
