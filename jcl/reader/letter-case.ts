/** Tells placeholders from comments, quoted text and statements that were simply typed in lower case. */
import type { RoledCard } from "./repairs.js";

const STATEMENT_PREFIX = /^(\/\/\S*|\/ *\.\S+|\/|\* *\$\$)? */;
const LOWER_CASE_KEYWORD = /(?<![\w$#@&.{<-])[a-z][a-z0-9-]* *=/;
const CAPITALIZED_WORD = /(?<![A-Za-z0-9])([A-Z][a-z]+)?[A-Z](?=[a-z]*[aeiou])[a-z]{2,}/;

/** Where a card's comment begins; its length if it has none. */
export function commentStartOf({ card: { text }, role }: RoledCard): number {
  if (role.kind === "comment") return 0;
  if (role.commentStart !== undefined) return role.commentStart;
  if (role.kind !== "control") return text.length;
  if (text.trimStart().startsWith("*")) return 0;
  const bare = maskQuotes(text, false).masked;
  const slashStar = bare.indexOf("/*");
  if (slashStar >= 0) return slashStar;
  // On an Adabas card, a blank that follows a complete parameter begins the comment.
  const remark = /^ *ADA[A-Z]{3} +\S/.exec(bare);
  if (!remark) return text.length;
  const offset = bare
    .slice(remark[0].length)
    .search(/(?<=[^=,( ]) +[^ =,<{$]{0,12}[a-z](?![^ ]*=)|(?<=,) +[A-Z]?[a-z]+ [a-z]/);
  return offset < 0 ? text.length : remark[0].length + offset + 1;
}

/** The text with each quoted character replaced by an apostrophe, and whether a quote is still open at its end. */
export function maskQuotes(text: string, open: boolean): { masked: string; open: boolean } {
  if (!open && !text.includes("'") && !text.includes('"')) return { masked: text, open };
  let stillOpen = false;
  const masked = (open ? `'${text}` : text).replace(/'[^']*('?)|"[^"]*"/g, (quoted, closing?: string) => {
    stillOpen = closing === "";
    return "'".repeat(quoted.length);
  });
  return { masked: open ? masked.slice(1) : masked, open: stillOpen };
}

/** `bare` is a statement without its comment, quoted text and known placeholders. */
export function isTypedInLowerCase(bare: string): boolean {
  if (!/[a-z]/.test(bare)) return false;
  const operation = bare.replace(STATEMENT_PREFIX, "");
  return (
    /^[a-z][a-z0-9-]*( |$)/.test(operation) ||
    LOWER_CASE_KEYWORD.test(bare) ||
    CAPITALIZED_WORD.test(bare) ||
    !/[A-Z]/.test(bare)
  );
}
