/** The server's side of the worker thread. */
import { Worker } from "node:worker_threads";
import { packagePath } from "../../engine/host-files.js";
import type { OperationName, ResultOf, ValuesOf } from "./operations.js";
import { HttpError, type Problem } from "./problems.js";

export interface WorkerSettings {
  /** Absent for a site in memory. */
  readonly directory?: string;
}

export interface Call {
  readonly number: number;
  readonly name: OperationName;
  readonly values: unknown[];
}

export type Reply =
  | { readonly number: number; readonly result: unknown }
  | { readonly number: number; readonly problem: Problem }
  | { readonly fault: Problem };

export class SiteWorker {
  /** Is rejected if the thread dies. Its lock then stays until the process ends, so the server cannot go on. */
  readonly ended: Promise<void>;
  private readonly worker: Worker;
  private readonly open = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private calls = 0;

  constructor(settings: WorkerSettings, onFault: (problem: Problem) => void) {
    this.worker = new Worker(packagePath("dist", "site-worker.mjs"), { workerData: settings });
    this.worker.on("message", (reply: Reply) => {
      if ("fault" in reply) return onFault(reply.fault);
      const caller = this.open.get(reply.number);
      this.open.delete(reply.number);
      if ("problem" in reply) caller?.reject(new HttpError(reply.problem.status, reply.problem.message, reply.problem));
      else caller?.resolve(reply.result);
    });
    this.ended = new Promise((resolve, reject) => {
      this.worker.on("exit", () => resolve()).on("error", reject);
    });
  }

  call<Name extends OperationName>(name: Name, ...values: ValuesOf<Name>): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      const call: Call = { number: ++this.calls, name, values };
      this.open.set(call.number, { resolve, reject });
      this.worker.postMessage(call);
    });
  }

  /** Cancels the jobs that are at work first. */
  async close(): Promise<void> {
    await Promise.race([this.call("close"), this.ended.catch(() => undefined)]);
    await this.worker.terminate();
  }
}
