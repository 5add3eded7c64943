import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { TapeSummary } from "../../../engine/results.js";
import { useRemote } from "../api.js";
import { bytes, count } from "../format.js";
import { Empty, Filter, Loading } from "../parts/basics.js";
import { POLL_MILLISECONDS } from "../session.js";

const ENDINGS = { complete: undefined, continued: "continues on another tape", cut: "cut short" };

/** The more a tape holds, compared with the fullest, the thicker its reel. */
function Cartridge({ share }: { share: number }): JSX.Element {
  return (
    <svg class="cartridge" viewBox="0 0 48 48" width={48} height={48} aria-hidden="true">
      <path class="shell" d="M4 1h34l9 9v34a3 3 0 0 1-3 3H4a3 3 0 0 1-3-3V4a3 3 0 0 1 3-3z" />
      <circle class="reel" cx={24} cy={24} r={7 + 11 * Math.sqrt(share)} />
      <circle class="shell" cx={24} cy={24} r={5} />
    </svg>
  );
}

export function TapesView(): JSX.Element {
  const tapes = useRemote<TapeSummary[]>("tapes", { every: 2 * POLL_MILLISECONDS });
  const [filter, setFilter] = useState("");
  if (!tapes.value) return <Loading remote={tapes} />;
  const fullest = tapes.value.reduce((most, tape) => Math.max(most, tape.bytes), 1);
  const listed = tapes.value.filter(({ volser, files }) =>
    [volser, ...files.map(({ name }) => name)].some((name) => name.includes(filter.trim().toUpperCase())),
  );
  return (
    <section class="pane">
      <div class="toolbar">
        <h2>Tape rack</h2>
        <span class="faint grow">{count(tapes.value.length, "tape")}</span>
        <Filter what="tapes" by="serial or data set" text={filter} onChange={setFilter} />
      </div>
      {tapes.value.length === 0 && (
        <Empty>The rack is empty. A job that writes a tape gets one from the scratch pool.</Empty>
      )}
      <ul class="rack scroll" tabIndex={0} aria-label="Tapes">
        {listed.map((tape) => (
          <li key={tape.volser} class="tape">
            <Cartridge share={tape.bytes / fullest} />
            <div class="grow">
              <div class="row">
                <h2 class="mono grow">{tape.volser}</h2>
                <span class="faint">{bytes(tape.bytes)}</span>
              </div>
              {tape.files.length === 0 && <p class="faint">No labelled file.</p>}
              {tape.files.map(({ number, name, blocks, created, recfm, ending }) => (
                <p>
                  <span class="mono">{name}</span>
                  <br />
                  <span class="faint">
                    {[`File ${number}`, recfm, count(blocks, "block"), created].join(" · ")}
                  </span>{" "}
                  {ENDINGS[ending] && (
                    <span class={`badge ${ending === "cut" ? "bad" : "plain"}`}>{ENDINGS[ending]}</span>
                  )}
                </p>
              ))}
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}
