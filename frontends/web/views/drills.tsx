import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { DrillBriefing, DrillSummary } from "../../../engine/drills/results.js";
import type { DialectName } from "../../../engine/results.js";
import type { DrillState } from "../../../engine/views.js";
import { request, useAction, useRemote } from "../api.js";
import { choice, Choices, DialectSelect, Loading, Problem } from "../parts/basics.js";
import { DrillWork } from "../parts/drill-work.js";
import { useSession } from "../session.js";

const HIGHEST_LEVEL = 5;
/** The status with which the server refuses to replace the user's own work. */
const CONFLICT = 409;

export function DrillsView({ subject }: { subject?: string }): JSX.Element {
  const drills = useRemote<DrillSummary[]>("drills");
  const [starts, setStarts] = useState<readonly DrillBriefing[]>([]);
  const state = useRemote<DrillState | null>("drill", { version: starts });
  if (!drills.value) return <Loading remote={drills} />;
  if (state.value === undefined) return <Loading remote={state} />;
  const current = state.value?.briefing;
  // A teacher's own drill can be started only on the command line.
  const listed = [
    ...drills.value,
    ...(current && !drills.value.some(({ name }) => name === current.name) ? [current] : []),
  ];
  const chosen =
    listed.find(({ name }) => encodeURIComponent(name) === subject) ??
    listed.find(({ name }) => name === current?.name) ??
    listed[0];
  const snapshot = starts.at(-1)?.earlierAttempt;
  return (
    <div class="drills-view">
      <aside class="pane">
        <div class="toolbar">
          <h3>Drills, from easy to hard</h3>
        </div>
        <div class="scroll">
          <Choices label="Drills">
            {listed.map((drill) => (
              <a class="choice drill" href={`#drills/${encodeURIComponent(drill.name)}`} {...choice(drill === chosen)}>
                <span class="grow">{drill.title}</span>
                {drill.name === current?.name && <span class="badge live">started</span>}
                <span class="level" role="img" aria-label={`level ${drill.level}`}>
                  {Array.from({ length: HIGHEST_LEVEL }, (_, index) => (
                    <span class={index < drill.level ? "reached" : ""} />
                  ))}
                </span>
              </a>
            ))}
          </Choices>
        </div>
      </aside>
      {chosen && (
        <section key={chosen.name} class="pane" aria-label={chosen.title}>
          <Start
            drill={chosen}
            current={chosen.name === current?.name ? current : undefined}
            onStarted={(briefing) => setStarts([...starts, briefing])}
          />
          {snapshot && (
            <p class="notice plain">
              The earlier site is kept as a snapshot. <code>irondeck snapshots restore {snapshot}</code> brings it back.
            </p>
          )}
          {state.value && chosen.name === current?.name ? (
            <DrillWork key={starts.length} state={state.value} reload={state.reload} />
          ) : (
            <div class="prose padded">
              <p>Start sets the site up as it is when this drill begins, and tells you the situation and the goal.</p>
              <p>
                You then work as an operator does, with the editor and the console. The check looks at records, tapes
                and logs, so any right way passes.
              </p>
            </div>
          )}
        </section>
      )}
    </div>
  );
}

function Start(properties: {
  drill: DrillSummary;
  current: DrillBriefing | undefined;
  onStarted: (briefing: DrillBriefing) => void;
}): JSX.Element {
  const { drill, current, onStarted } = properties;
  const { refresh } = useSession();
  const [dialect, setDialect] = useState<DialectName | undefined>(current?.dialect ?? "zos");
  const { run, isBusy, error } = useAction();
  const start = (keepSite: boolean): void =>
    run(async () => {
      const order = { name: drill.name, dialect, seed: current?.seed ?? undefined, keepSite };
      onStarted(await request<DrillBriefing>("POST", "drill", order));
      refresh();
    });
  return (
    <>
      <div class="toolbar">
        <h2 class="grow clipped">{drill.title}</h2>
        {isBusy && <span class="faint">Setting the site up…</span>}
        <DialectSelect value={dialect} onChange={setDialect} />
        <button class={current ? "" : "primary"} aria-busy={isBusy} onClick={() => start(false)}>
          {current ? "Start again" : "Start"}
        </button>
      </div>
      {error?.status === CONFLICT ? (
        <div class="notice warn" role="alert">
          <p>This site holds your own work, and a drill would replace it.</p>
          <button onClick={() => start(true)}>Keep the site as a snapshot, and start</button>
        </div>
      ) : (
        <Problem error={error} />
      )}
    </>
  );
}
