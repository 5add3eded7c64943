import { Failure, type Place } from "../../datasets/failure.js";
import type { Input } from "../files.js";
import { badRecordFormat } from "./messages.js";

export interface StatedFormat {
  readonly RECFM: string | undefined;
  readonly LRECL: number | undefined;
}

/** The records of DDEBAND. RECFM and LRECL must agree with the data set, or else say how to cut its undefined blocks. */
export function uncompressedRecords(input: Input, { RECFM, LRECL }: StatedFormat, place: Place): Iterable<Buffer> {
  const fault = (why: string): Failure => new Failure(badRecordFormat(why), { place });
  const actual = input.format?.layout ?? "U";
  const stated = RECFM?.charAt(0) ?? actual;
  if (actual !== "U" && stated !== actual)
    throw fault(`the cards say RECFM=${RECFM}, but the input has format ${actual}`);
  if (actual === "F" && LRECL !== undefined && LRECL !== input.format?.recordLength) {
    throw fault(`the cards say LRECL=${LRECL}, but the input has records of ${input.format?.recordLength} bytes`);
  }
  if (stated === actual || (RECFM === "F" && LRECL === undefined)) return input.passingRecords();
  if (stated === "V") return variableRecords(input.passingRecords(), fault);
  if (LRECL === undefined) throw fault("RECFM=FB needs LRECL");
  return fixedRecords(input.passingRecords(), LRECL, fault);
}

function* fixedRecords(blocks: Iterable<Buffer>, length: number, fault: (why: string) => Failure): Iterable<Buffer> {
  for (const block of blocks) {
    if (block.length % length !== 0) throw fault(`a block of ${block.length} bytes is no multiple of LRECL=${length}`);
    for (let start = 0; start < block.length; start += length) yield block.subarray(start, start + length);
  }
}

function* variableRecords(blocks: Iterable<Buffer>, fault: (why: string) => Failure): Iterable<Buffer> {
  for (const block of blocks) {
    const lengthAt = (offset: number): number => (offset + 4 <= block.length ? block.readUInt16BE(offset) : 0);
    if (lengthAt(0) !== block.length) throw fault("a block does not begin with its length, as format V demands");
    for (let start = 4; start < block.length; start += lengthAt(start)) {
      const end = start + lengthAt(start);
      if (end < start + 4 || end > block.length) throw fault("the length of a record does not fit its block");
      yield block.subarray(start + 4, end);
    }
  }
}
