/** The recovery chain, a row for each item. Moments stand evenly apart, since a save takes seconds and a log a day. */
import type { JSX } from "preact";
import type { ChainGap, ChainItem, RecoveryPlan } from "../../../engine/recovery/results.js";
import { dateAndTime, percent, sentence, timeOfDay } from "../format.js";

const MOST_LABELS = 6;
const TONES = { used: "good", spare: "plain", stale: "warn", unusable: "bad", missing: "bad" };

interface Row {
  readonly title: string;
  readonly details: readonly string[];
  readonly status: keyof typeof TONES;
  readonly reason?: string | null;
  readonly from: string;
  readonly to: string;
}

function itemRow({ kind, dsid, online, merged, data, log, status, reason, from, to }: ChainItem): Row {
  const title = [kind, dsid, online && "online", merged && "merged"].filter(Boolean).join(" · ");
  const places = data.map(({ dataset, volumes }) => `${dataset} on ${volumes.join(", ")}`);
  const blocks = log.map(
    ({ plogNumber, firstBlock, lastBlock }) =>
      `PLOG ${plogNumber}, ${firstBlock === lastBlock ? `block ${firstBlock}` : `blocks ${firstBlock}–${lastBlock}`}`,
  );
  return { title, details: [...places, ...blocks], status, reason, from, to };
}

function gapRow({ missing, from, to }: ChainGap): Row {
  return { title: missing, details: [], status: "missing", from, to };
}

export function TimeLine({ plan: { chain, gaps, recoversTo } }: { plan: RecoveryPlan }): JSX.Element {
  const rows = [...chain.map(itemRow), ...gaps.map(gapRow)].sort((first, second) =>
    first.from.localeCompare(second.from),
  );
  const times = [...rows.flatMap(({ from, to }) => [from, to]), ...(recoversTo ? [recoversTo.time] : [])];
  const moments = [...new Set(times.map(dateAndTime))].sort();
  const placeOf = (time: string): number => moments.indexOf(dateAndTime(time));
  const left = (time: string): string => percent(placeOf(time) + 0.5, moments.length);
  const labelled = moments.filter((_, index) => index % Math.ceil(moments.length / MOST_LABELS) === 0);
  return (
    <div class="time-line" role="table" aria-label="The recovery chain">
      <div role="row">
        <span role="columnheader" class="faint">
          Oldest first; time is not to scale
        </span>
        <div role="columnheader" class="track axis faint">
          {labelled.map((moment) => (
            <span style={{ left: left(moment) }}>
              {moment.slice(5, 10)}
              <br />
              {timeOfDay(moment)}
            </span>
          ))}
        </div>
      </div>
      {rows.map(({ title, details, status, reason, from, to }) => (
        <div role="row" class={TONES[status]}>
          <div role="cell">
            <div class="row">
              <strong class="grow">{title}</strong>
              <span class="badge">{status}</span>
            </div>
            {details.map((detail) => (
              <p class="faint">{detail}</p>
            ))}
            {reason && <p>{sentence(reason)}</p>}
          </div>
          <div role="cell" class="track" title={`${dateAndTime(from)} to ${dateAndTime(to)}`}>
            {recoversTo && <span class="recovery-point" style={{ left: left(recoversTo.time) }} />}
            <span
              class={`span ${status === "missing" ? "missing" : ""}`}
              style={{
                left: left(from),
                width: `calc(${percent(placeOf(to) - placeOf(from), moments.length)} + 12px)`,
              }}
            />
          </div>
        </div>
      ))}
    </div>
  );
}
