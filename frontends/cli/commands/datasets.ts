import { piecesOf, writingTo } from "../files.js";
import { codePageOption, output, siteAt, text, type Command } from "../options.js";
import { terminal } from "../standard-streams.js";
import { plain, table } from "../terminal.js";

const name = { type: "string", demandOption: true, describe: "NAME or NAME(MEMBER)" } as const;
const conversion = {
  binary: { type: "boolean", describe: "Do not translate; variable records keep their 4-byte descriptors" },
  codepage: codePageOption,
} as const;

const list: Command = (datasets) =>
  datasets.command(
    "list [pattern]",
    "List the catalog",
    (command) => command.positional("pattern", { type: "string", describe: "Such as ADABAS.DB010 or *.SAVE" }),
    async (given) => {
      const found = await siteAt(given).listDatasets(given.pattern);
      const rows = found.map(({ name, kind, target, volumes, dsorg, recfm, lrecl, blksize, tracks }) => {
        const where = {
          disk: volumes.join(","),
          tape: `tape ${volumes.join(",")}`,
          alias: `alias of ${target}`,
          generationGroup: "generation group",
        };
        return [name, dsorg, recfm, lrecl, blksize, tracks, where[kind]];
      });
      output(given, { datasets: found }, () =>
        table(["NAME", "DSORG", "RECFM", "LRECL", "BLKSIZE", "TRACKS", "WHERE"], rows),
      );
    },
  );

const get: Command = (datasets) =>
  datasets.command(
    "get <name>",
    "Copy a data set to a file",
    (command) =>
      command
        .positional("name", name)
        .options({ ...conversion, out: { ...text, default: "-", describe: "The file; - is standard output" } }),
    async (given) => {
      let bytes = 0;
      const toTerminal = given.out === "-" && terminal;
      await writingTo(given.out, (write) => {
        const take = (piece: Uint8Array): void => {
          bytes += piece.length;
          write(toTerminal ? Buffer.from(plain(Buffer.from(piece).toString())) : piece);
        };
        return siteAt(given).streamDataset(given.name, take, { binary: given.binary, codePage: given.codepage });
      });
      if (given.out !== "-")
        output(given, { name: given.name.toUpperCase(), file: given.out, bytes }, () => [
          plain(`Wrote ${bytes} bytes to ${given.out}`),
        ]);
    },
  );

const put: Command = (datasets) =>
  datasets.command(
    "put <file> <name>",
    "Copy a file to a data set",
    (command) =>
      command
        .positional("file", { type: "string", demandOption: true, describe: "The file; - is standard input" })
        .positional("name", name)
        .options({
          ...conversion,
          recfm: { ...text, describe: "F, FB, V, VB or U; FB for a new data set" },
          lrecl: { type: "number", requiresArg: true, describe: "80 for a new FB data set" },
        }),
    async (given) => {
      const { binary, recfm, lrecl, codepage: codePage } = given;
      const { requirePuttable } = await import("../../../engine/commands/transfer.js");
      let bytes = 0;
      const pieces = Array.from(piecesOf(given.file), (piece) => {
        requirePuttable((bytes += piece.length), given);
        return piece;
      });
      const content = Buffer.concat(pieces);
      const { records } = await siteAt(given).putDataset(given.name, content, { binary, recfm, lrecl, codePage });
      const dataset = given.name.toUpperCase();
      output(given, { name: dataset, records }, () => [
        plain(`Wrote ${records} record${records === 1 ? "" : "s"} to ${dataset}`),
      ]);
    },
  );

export const datasetsCommand: Command = (commandLine) =>
  commandLine.command("datasets", "List data sets, and move data in and out", (datasets) =>
    put(get(list(datasets))).demandCommand(1, "datasets needs a subcommand: list, get or put"),
  );
