import type { JSX } from "preact";
import type { VolumePicture } from "../../../engine/views.js";
import { useRemote } from "../api.js";
import { count, number, percent } from "../format.js";
import { choice, Choices, Empty, Loading, Meter } from "../parts/basics.js";
import { POLL_MILLISECONDS } from "../session.js";

type Dataset = VolumePicture["datasets"][number];

const HUES = 6;

function inPlaceOrder({ datasets }: VolumePicture): Dataset[] {
  const start = ({ extents }: Dataset): number => extents[0]?.firstTrack ?? Number.MAX_SAFE_INTEGER;
  return datasets.toSorted((first, second) => start(first) - start(second));
}

/** Only an empty volume is 100% free. */
function freePercent({ freeTracks, tracks, datasets }: VolumePicture): number {
  return Math.min(datasets.length > 0 ? 99 : 100, Math.round((100 * freeTracks) / tracks));
}

/** The first `tracks` tracks of the volume, to scale. */
function Extents({ volume, tracks, named }: { volume: VolumePicture; tracks: number; named?: boolean }): JSX.Element {
  return (
    <div class={named ? "strip tall" : "strip"} role="img" aria-label={`The extents on ${volume.volser}`}>
      {inPlaceOrder(volume).flatMap(({ name, extents }, index) =>
        extents.map((extent) => (
          <span
            class={`hue-${index % HUES}`}
            style={{ left: percent(extent.firstTrack, tracks), width: percent(extent.tracks, tracks) }}
            title={`${name}: ${count(extent.tracks, "track")} from track ${number(extent.firstTrack)}`}
          >
            {named && extent.tracks / tracks > 0.08 && name.split(".").at(-1)}
          </span>
        )),
      )}
    </div>
  );
}

export function VolumesView({ subject }: { subject?: string }): JSX.Element {
  const volumes = useRemote<VolumePicture[]>("volumes", { every: POLL_MILLISECONDS });
  if (!volumes.value) return <Loading remote={volumes} />;
  const chosen = volumes.value.find(({ volser }) => encodeURIComponent(volser) === subject) ?? volumes.value[0];
  return (
    <div class="volumes-view">
      <aside class="pane scroll">
        <Choices label="Volumes">
          {volumes.value.map((volume) => (
            <a
              class="choice stacked"
              href={`#volumes/${encodeURIComponent(volume.volser)}`}
              {...choice(volume === chosen)}
            >
              <div class="row">
                <strong class="mono">{volume.volser}</strong>
                <span class="faint grow">{volume.model}</span>
                <span class="faint">
                  {count(volume.datasets.length, "data set")} · {freePercent(volume)}% free
                </span>
              </div>
              <Extents volume={volume} tracks={volume.tracks} />
            </a>
          ))}
        </Choices>
      </aside>
      {chosen && <Contents volume={chosen} />}
    </div>
  );
}

function Contents({ volume }: { volume: VolumePicture }): JSX.Element {
  const { volser, model, tracks, tracksPerCylinder, freeTracks } = volume;
  const datasets = inPlaceOrder(volume);
  const ends = datasets.flatMap(({ extents }) => extents.map((extent) => extent.firstTrack + extent.tracks));
  const cylinders = Math.ceil(Math.max(1, ...ends) / tracksPerCylinder);
  return (
    <section class="pane" aria-label={`Volume ${volser}`}>
      <div class="toolbar">
        <h2 class="mono">{volser}</h2>
        <span class="faint">
          {model} · {count(tracks / tracksPerCylinder, "cylinder")} · {number(freeTracks)} of {count(tracks, "track")}{" "}
          free
        </span>
      </div>
      {datasets.length === 0 ? (
        <Empty>The volume is empty.</Empty>
      ) : (
        <div class="scroll sections" tabIndex={0}>
          <section>
            <h3>The first {count(cylinders, "cylinder")}, enlarged</h3>
            <Extents volume={volume} tracks={cylinders * tracksPerCylinder} named />
          </section>
          <section>
            <table>
              <thead>
                <tr>
                  <th>Data set</th>
                  <th>DSORG</th>
                  <th class="right">Tracks</th>
                  <th class="right">Used</th>
                  <th />
                  <th>Extents, in tracks</th>
                </tr>
              </thead>
              <tbody>
                {datasets.map((dataset, index) => (
                  <tr>
                    <td class="mono">
                      <span class={`swatch hue-${index % HUES}`} /> {dataset.name}{" "}
                      {!dataset.cataloged && <span class="badge plain">not cataloged</span>}
                    </td>
                    <td class="mono">{dataset.dsorg}</td>
                    <td class="right">{number(dataset.tracks)}</td>
                    <td class="right">{number(dataset.usedTracks)}</td>
                    <td>
                      <Meter part={dataset.usedTracks} whole={dataset.tracks} />
                    </td>
                    <td class="faint">
                      {dataset.extents
                        .map((each) => `${each.firstTrack}–${each.firstTrack + each.tracks - 1}`)
                        .join(", ")}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          </section>
        </div>
      )}
    </section>
  );
}
