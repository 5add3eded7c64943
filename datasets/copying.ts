const SHORT_BYTES = 512;

/**
 * Copies all of `source`, and gives the offset behind the copy. For bytes that may lie in shared memory, as the runs of
 * a long file do: V8 copies those one at a time, but Node's `fill` does not.
 */
export function copyBytes(source: Buffer, target: Buffer, offset: number): number {
  const end = offset + source.length;
  if (source.length < SHORT_BYTES) target.set(source, offset);
  else target.fill(source, offset, end);
  return end;
}
