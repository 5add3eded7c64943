/** Keeps Data Storage free for the records that open transactions have deleted or shortened. */
import { Failure } from "../../datasets/failure.js";
import type { Fcb } from "../blocks/fcb.js";
import { totalBlocks } from "../blocks/geometry.js";
import type { AdabasFile } from "../files/file.js";
import { hasSpareData } from "../files/growth.js";
import { roomKeptForBackout } from "./messages.js";
import type { Transactions } from "./transactions.js";

/** Records that are put back one by one fill their blocks at least half. */
const ROOM_PER_BYTE = 2;

/** After a user's record has grown in `file`, whose FCB was `before`. The user's own backout takes it out first. */
export function requireBackoutRoom(transactions: Transactions, user: number, file: AdabasFile, before: Fcb): void {
  for (const [number, bytes] of transactions.releasedBytes(user)) {
    const isAffected = number === file.number || totalBlocks(file.fcb.extents.DS) > totalBlocks(before.extents.DS);
    if (isAffected && !hasSpareData(file.database.file(number), ROOM_PER_BYTE * bytes))
      throw new Failure(roomKeptForBackout(number));
  }
}
