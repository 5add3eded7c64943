/** What a label and the assignments of the moment bind a file to. */
import type { Binding, DiskTarget, Target } from "../bindings.js";
import type { Place } from "../cards.js";
import { direct, type Interpretation } from "../directives.js";
import type { DiskLabel, Extent, Label, TapeLabel } from "./labels.js";
import { MESSAGES } from "./messages.js";
import type { Partition } from "./partition.js";
import { deviceOf } from "./units.js";

/** For a file whose EXTENT gives no size. It grows from there. */
const FIRST_TRACKS = 15;

/** A label is not looked at until its file is opened, so a fault in it is handed on for that moment. */
export function* bindingOf(partition: Partition, label: Label, stepPlace: Place): Interpretation<Binding> {
  const binding = { name: label.name, place: label.place ?? stepPlace };
  if (label.kind === "tape") return { ...binding, targets: [yield* tapeTarget(label)] };
  if (label.extents.some(({ unit }) => unit !== undefined && deviceOf(partition, unit).kind === "ignore")) {
    return { ...binding, targets: [{ kind: "dummy" }] };
  }

  const target = diskTarget(partition, label);
  const fault = label.extents.map((extent) => faultOf(partition, label, extent)).find((found) => found !== undefined);
  if (fault?.repairable && partition.lenient) {
    if (label.place && !partition.job.partlyKnown)
      yield* partition.advise(
        "warning",
        label.place,
        `${fault.text}; the volume that EXTENT names is used`,
        fault.hint,
      );
  } else if (fault)
    return { ...binding, targets: [target], fault: { ...MESSAGES.notAssigned, text: fault.text, action: fault.hint } };

  // Without an EXTENT the catalog decides, and it may know the file as one on tape.
  const found = label.extents.length === 0 ? yield* direct("locate", { name: label.fileId }) : undefined;
  if (found?.kind !== "tape") return { ...binding, targets: [target] };
  const { name, volumes: serials, fileNumber } = found;
  return {
    ...binding,
    targets: [{ kind: "tape", name, serials, fileNumber, labels: "standard", catalogAtClose: true }],
  };
}

export function diskTarget(partition: Partition, label: DiskLabel): DiskTarget & Target {
  const extents = label.extents.map((extent) => ({ ...extent, volume: volumeOf(partition, extent) }));
  const volumes = [...new Set(extents.flatMap(({ volume }) => volume ?? []))];
  const at = extents.flatMap(({ volume, firstTrack, tracks }) =>
    volume !== undefined && firstTrack !== undefined && tracks !== undefined ? [{ volume, firstTrack, tracks }] : [],
  );
  const primary = extents.reduce((sum, { tracks = 0 }) => sum + tracks, 0);
  const size =
    primary > 0 ? { primary, secondary: 0 } : { primary: FIRST_TRACKS, secondary: FIRST_TRACKS, elastic: true };
  return {
    kind: "disk",
    name: label.fileId,
    volume: volumes[0],
    append: label.append,
    format: label.blockSize === undefined ? undefined : { blockSize: label.blockSize },
    createAtOpen: {
      volumes,
      space: { unit: "tracks", ...size, at: at.length > 0 && at.length === extents.length ? at : undefined },
      organization: label.direct ? "direct" : undefined,
      expires: label.expires,
    },
  };
}

function* tapeTarget(label: TapeLabel): Interpretation<Target> {
  const { fileId: name, serial, volumeNumber = 1, fileNumber, append, expires } = label;
  // TLBL names only a file's first volume. The operator knows the others, as the catalog does here.
  const known = name === undefined ? undefined : yield* direct("locate", { name });
  const volumes = known?.kind === "tape" && known.volumes[0] === (serial ?? known.volumes[0]) ? known.volumes : [];
  const following = serial !== undefined || volumeNumber > 1 ? volumes.slice(volumeNumber - 1) : [];
  const serials = following.length > 0 || serial === undefined ? following : [serial];
  return {
    kind: "tape",
    name,
    serials,
    fileNumber,
    append,
    expires,
    labels: "standard",
    driveFromUnit: true,
    namesFirstVolume: true,
    catalogAtClose: true,
  };
}

function volumeOf(partition: Partition, { unit, volume }: Extent): string | undefined {
  const device = unit === undefined ? undefined : deviceOf(partition, unit);
  return volume ?? (device?.kind === "disk" ? device.volume : undefined);
}

function faultOf(
  partition: Partition,
  { name }: DiskLabel,
  { unit, volume }: Extent,
): { text: string; hint: string; repairable?: boolean } | undefined {
  if (unit === undefined || !/\d/.test(unit)) return undefined;
  const device = deviceOf(partition, unit);
  const hint = `put // ASSGN ${unit},DISK,VOL=${volume ?? "volser"},SHR before the EXEC`;
  const subject = `${unit}, on which the EXTENT of ${name} lies,`;
  if (device.kind === "unassigned")
    return { text: `${subject} is not assigned`, hint, repairable: volume !== undefined };
  if (device.kind !== "disk")
    return { text: `${subject} is assigned to a ${device.kind}`, hint: "give the EXTENT a unit of its own" };
  if (volume === undefined || (device.volume ?? volume) === volume) return undefined;
  return { text: `${subject} holds the volume ${device.volume}, not ${volume}`, hint };
}
