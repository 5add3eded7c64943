import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { JobSummary } from "../../../engine/results.js";
import type { JobDetail } from "../../../engine/views.js";
import { request, useAction, useRemote } from "../api.js";
import { dateAndTime, DIALECT_TITLES, number, timeOfDay } from "../format.js";
import { choice, Choices, Empty, Filter, Loading, Problem } from "../parts/basics.js";
import { Diagnostics, JobResult, stepName, Steps } from "../parts/job-parts.js";
import { Spool } from "../parts/spool.js";
import { POLL_MILLISECONDS, useSession } from "../session.js";

const MOST_LISTED = 300;

export function JobsView({ subject }: { subject?: string }): JSX.Element {
  const { jobs } = useSession().overview;
  const [filter, setFilter] = useState("");
  const matching = jobs.filter((job) =>
    `${job.id} ${job.name} ${job.owner} ${job.retcode ?? job.status}`.includes(filter.trim().toUpperCase()),
  );
  const listed = matching.slice(-MOST_LISTED).reverse();
  const chosen = jobs.find(({ id }) => id === subject) ?? listed[0];
  const stop = listed.find((job) => job === chosen) ?? listed[0];
  return (
    <div class="jobs-view">
      <aside class="pane">
        <div class="toolbar">
          <Filter what="jobs" by="name, id, owner or result" text={filter} onChange={setFilter} grows />
        </div>
        <div class="scroll">
          <Choices label="Jobs">
            {listed.map((job) => (
              <a
                key={job.id}
                class="choice"
                href={`#jobs/${job.id}`}
                {...choice(job === stop)}
                aria-current={job === chosen}
              >
                <span class="mono faint">{job.id}</span>
                <span class="mono grow clipped">{job.name}</span>
                <JobResult job={job} />
              </a>
            ))}
          </Choices>
          {matching.length > listed.length && <Empty>The filter finds older jobs.</Empty>}
        </div>
      </aside>
      {chosen ? (
        <JobPane key={chosen.id} job={chosen} />
      ) : (
        <Empty>There is no such job. Submit one in the editor.</Empty>
      )}
    </div>
  );
}

function JobPane({ job }: { job: JobSummary }): JSX.Element {
  const every = job.status === "ACTIVE" ? POLL_MILLISECONDS : undefined;
  const detail = useRemote<JobDetail>(`jobs/${job.id}`, { every, version: job.status });
  const [picked, pick] = useState<number | "JCL" | undefined>(undefined);
  const { spool = [], diagnostics = [] } = detail.value ?? {};
  const file = picked ?? spool[0]?.number ?? "JCL";
  return (
    <section class="pane" aria-label={`Job ${job.name}`}>
      <JobHeading job={job} />
      <div class="job-body">
        <div class="pane scroll">
          {job.steps.length > 0 && (
            <div class="padded">
              <h3>Steps</h3>
              <Steps steps={job.steps} />
            </div>
          )}
          <h3 class="padded">Spool</h3>
          <Choices label="Spool files">
            {spool.map(({ number: each, ddname, step, procedureStep, records }) => (
              <button key={each} class="choice" {...choice(each === file)} onClick={() => pick(each)}>
                <span class="mono ddname">{ddname}</span>
                <span class="mono faint grow clipped">{stepName(step, procedureStep)}</span>
                <span class="faint">{number(records)}</span>
              </button>
            ))}
            <button key="deck" class="choice" {...choice(file === "JCL")} onClick={() => pick("JCL")}>
              The deck as it ran
            </button>
          </Choices>
        </div>
        <div class="pane">
          {diagnostics.length > 0 && (
            <div class="job-diagnostics scroll" tabIndex={0} aria-label="Diagnostics">
              <Diagnostics diagnostics={diagnostics} />
            </div>
          )}
          {detail.value ? (
            <Spool
              key={file}
              jobId={job.id}
              file={file}
              records={spool.find((each) => each.number === file)?.records}
            />
          ) : (
            <Loading remote={detail} />
          )}
        </div>
      </div>
    </section>
  );
}

function JobHeading({ job }: { job: JobSummary }): JSX.Element {
  const { explain, refresh, shelf } = useSession();
  const { run, error } = useAction();
  const path = `jobs/${job.id}`;
  const edit = async (): Promise<void> => {
    const lines = await request<string[]>("GET", `${path}/spool/JCL`);
    shelf.open({ file: job.name.toLowerCase(), text: `${lines.join("\n")}\n`, dialect: job.dialect });
    location.hash = "editor";
  };
  const cancel = (): Promise<void> => request("POST", `${path}/cancel`).then(refresh);
  const purge = async (): Promise<void> => {
    if (confirm(`Purge ${job.name} ${job.id} with its output?`)) await request("DELETE", path).then(refresh);
  };
  const times = dateAndTime(job.started ?? job.submitted) + (job.ended ? ` to ${timeOfDay(job.ended)}` : "");
  return (
    <>
      <div class="toolbar">
        <h2 class="mono">{job.name}</h2>
        <JobResult job={job} />
        <span class="faint grow clipped">
          {[
            job.id,
            DIALECT_TITLES[job.dialect],
            job.owner,
            job.waitingFor ? `waiting for ${job.waitingFor}` : times,
          ].join(" · ")}
        </span>
        <button onClick={() => explain(job.id)}>Explain</button>
        <button onClick={() => run(edit)}>Edit the deck</button>
        {job.status === "OUTPUT" ? (
          <button onClick={() => run(purge)}>Purge</button>
        ) : (
          <button onClick={() => run(cancel)}>Cancel</button>
        )}
      </div>
      <Problem error={error} />
    </>
  );
}
