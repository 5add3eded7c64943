/** Converts a job and foresees its allocations, changing nothing. */
import type { Target } from "../bindings.js";
import type { DeckJob, JobIdentity } from "../dialect.js";
import { direct, type Interpretation, type SiteDescription } from "../directives.js";
import { convert } from "./conversion/convert.js";
import { checkDiskVolumes, deviceOf, hasDefaultSpace, pathRefused, spaceMissing } from "./execution/devices.js";
import { targetOf } from "./execution/holdings.js";
import { notFound, typedName } from "./execution/names.js";
import { filesOf, stepRequest } from "./execution/step-request.js";
import { JclError } from "./messages.js";
import type { Definition, FileDefinition } from "./model.js";

export function* check(deck: DeckJob, identity: JobIdentity): Interpretation<void> {
  const site = yield* direct("describeSite", {});
  const { job, report } = yield* convert(deck, identity, site, true);
  const created = new Set<string>();
  const targets = new Map<Definition, Target>();
  for (const step of job.steps) {
    for (const definition of filesOf(job, step).flatMap(({ parts }) => parts)) {
      if (targets.has(definition)) continue;
      targets.set(definition, foreseenTarget(site, definition));
      try {
        if (!definition.faulty) yield* foreseeAllocation(site, definition, created);
      } catch (error) {
        if (!(error instanceof JclError)) throw error;
        // Another site may have the unit, the volume, the data set, or a default for SPACE.
        report.warn(error.place, error.message, error.hint);
      }
    }
  }
  for (const diagnostic of report.diagnostics) yield* direct("diagnose", diagnostic);
  for (const step of job.steps) {
    const files = new Map<FileDefinition, Target[]>();
    for (const file of filesOf(job, step))
      files.set(
        file,
        file.parts.map((part) => targets.get(part) as Target),
      );
    // A step whose program could not be read has had its error.
    if (step.program === "")
      yield* direct("skipStep", {
        name: step.name,
        procedureStep: step.procedureStep,
        program: "",
        retcode: "JCL ERROR",
      });
    else yield* direct("run", stepRequest(step, files));
  }
}

function foreseenTarget(site: SiteDescription, definition: Definition): Target {
  const { kind, dataset, serials, format, unit = "" } = definition;
  if (kind !== "dataset") return targetOf({ definition, format });
  const medium = site.units[unit]?.medium ?? "disk";
  return targetOf({ definition, format, dataset: { name: dataset?.name ?? "", medium, volumes: serials } });
}

function* foreseeAllocation(site: SiteDescription, definition: Definition, created: Set<string>): Interpretation<void> {
  const { kind, dataset, status, serials, space, like, volumeOf } = definition;
  if (kind === "path") throw pathRefused(definition);
  if (kind !== "dataset") return;
  const isKnown = dataset !== undefined && created.has(typedName(dataset));
  if (dataset && (status === "NEW" || status === "MOD")) created.add(typedName(dataset));
  const device = deviceOf(site, definition);
  if (device?.medium === "disk") checkDiskVolumes(site, definition, serials, device);
  if (status === "NEW") {
    if (device?.medium !== "tape" && !space && !like && !volumeOf && !hasDefaultSpace(definition))
      throw spaceMissing(definition);
  } else if (status !== "MOD" && dataset && !isKnown && serials.length === 0 && !volumeOf) {
    const place = definition.places.DSN ?? definition.place;
    if ((dataset.generation ?? 0) > 0)
      throw new JclError("generation", place, `no earlier step creates ${typedName(dataset)}`);
    if (dataset.temporary || !(yield* direct("locate", { name: dataset.name }))) throw yield* notFound(dataset, place);
  }
}
