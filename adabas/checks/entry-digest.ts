/** A 64-bit digest of a set of index entries, whatever their order. It lets two sides be compared without a search. */
export class EntryDigest {
  count = 0;
  private first = 0;
  private second = 0;

  add(key: Buffer, isn: number): void {
    let first = scrambled(isn);
    let second = scrambled(~isn);
    for (const byte of key) {
      first = Math.imul(first ^ byte, 0x01000193);
      second = scrambled(second + byte + 1);
    }
    this.first = (this.first + scrambled(first)) | 0;
    this.second = (this.second + second) | 0;
    this.count++;
  }

  equals(other: EntryDigest | undefined): boolean {
    return this.count === other?.count && this.first === other.first && this.second === other.second;
  }
}

/** Each bit of the result depends on every bit of the value. */
function scrambled(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
