import { mergeFormats } from "../../datasets/dataset-records.js";
import type { DirectAccess, DiskDataset } from "../../datasets/disk.js";
import type { Binding } from "../../jcl/bindings.js";
import type { Files, Printer } from "../../utilities/files.js";
import type { BoundFiles } from "./bound-files.js";
import { openDisk } from "./disk-files.js";
import { concerning, naming, openInput, readCards, wrongMedium } from "./inputs.js";
import { openOutput, openPrinter } from "./outputs.js";
import type { StepScope } from "./scope.js";

export function stepFiles(scope: StepScope, bound: BoundFiles): Files {
  const printers = new Map<string, Printer>();
  const printedFiles = new Set<string>();

  function datasets(binding: Binding, create: boolean): DiskDataset[] {
    return binding.targets.map((target) => {
      if (target.kind !== "disk") throw wrongMedium(binding, target, "a disk data set");
      return concerning(binding, () => openDisk(scope, binding, target, create));
    });
  }

  return {
    has: (name) => bound.find(name) !== undefined,
    describe(name) {
      const description = bound.describe(name);
      if (description?.medium !== "disk" || description.dataset === undefined) return description;
      const info = scope.machine.storage.findDataset(description.dataset, description.volumes[0])?.info;
      if (!info) return description;
      return {
        ...description,
        dataset: info.name,
        volumes: info.volumes,
        format: mergeFormats(info.format, description.format),
      };
    },
    require: (name, need) => void bound.require(name, need),
    readCards: (name) => readCards(scope, bound.concatenation(name, { kind: "cards" })),
    openInput: (name, options = {}) =>
      openInput(scope, bound.concatenation(name, { kind: "input", tapeUnit: options.tapeUnit }), options),
    openOutput: (name, options) =>
      openOutput(scope, bound.require(name, { kind: "output", tapeUnit: options.tapeUnit }), options),
    openPrinter(name) {
      const printer = printers.get(name) ?? openPrinter(scope, bound.require(name, { kind: "print" }), printedFiles);
      printers.set(name, printer);
      return printer;
    },
    openDirect(name, { create = false } = {}) {
      const binding = bound.require(name, { kind: "direct" });
      const [dataset] = datasets(binding, create);
      if (!dataset) throw new Error(`${binding.name} is bound to nothing`);
      return namingFile(
        binding,
        concerning(binding, () => dataset.direct()),
      );
    },
    openDatasets: (name, { create = false } = {}) => datasets(bound.require(name, { kind: "input" }), create),
  };
}

function namingFile(binding: Binding, access: DirectAccess): DirectAccess {
  const guard =
    <Values extends unknown[], Result>(action: (...values: Values) => Result) =>
    (...values: Values): Result => {
      try {
        return action.apply(access, values);
      } catch (error) {
        throw naming(binding, error);
      }
    };
  return {
    get blockSize() {
      return access.blockSize;
    },
    get formattedBlocks() {
      return access.formattedBlocks;
    },
    get info() {
      return access.info;
    },
    format: guard(access.format),
    isBlank: guard(access.isBlank),
    reset: guard(access.reset),
    read: guard(access.read),
    write: guard(access.write),
    sync: guard(access.sync),
    together: (action) => access.together(action),
    volumeOf: guard(access.volumeOf),
  };
}
