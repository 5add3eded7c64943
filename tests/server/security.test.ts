import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { ownHostNames } from "../../frontends/server/guard.js";
import { exposureWarning } from "../../frontends/server/index.js";
import { irondeck, scratchFolder } from "../support/command.js";
import {
  basic,
  DATASETS,
  echoDeck,
  JOBS,
  PASSWORD,
  serve,
  siteFolder,
  type Headers,
  type TestServer,
} from "../support/server.js";

const DECK = echoDeck("INTRUDER", "TEXT");
const HELD = `${JOBS}/HELD/JOB00001`;
const CHANGES: [string, string, (string | object)?][] = [
  ["PUT", JOBS, DECK],
  ["PUT", HELD, { request: "cancel" }],
  ["DELETE", HELD],
  ["PUT", `${DATASETS}/MY.DATA`, "OVERWRITTEN"],
  ["POST", `${DATASETS}/MY.NEW`, {}],
  ["DELETE", `${DATASETS}/MY.DATA`],
  ["PUT", "/zosmf/restconsoles/consoles/defcn", { cmd: "C HELD" }],
  ["PUT", `/api/v1${JOBS}`, DECK],
  ["POST", "/page/jobs", { file: "deck", text: DECK }],
  ["POST", "/page/review", { file: "deck", text: DECK }],
  ["POST", "/page/jobs/JOB00001/cancel"],
  ["DELETE", "/page/jobs/JOB00001"],
  ["POST", "/page/commands", { text: "C HELD" }],
  ["POST", "/page/aos", { name: "remove-dsf", dbid: 10 }],
  ["POST", "/page/recovery/rehearsal"],
  ["POST", "/page/drill", { name: "first-save", keepSite: true }],
  ...["check", "hint", "solve"].map((name): [string, string] => ["POST", `/page/drill/${name}`]),
];
const READS = [
  ...["/zosmf/info", JOBS, HELD, `${HELD}/files`, `${HELD}/files/JCL/records`],
  ...[`${DATASETS}?dslevel=MY`, `${DATASETS}/MY.DATA`, `${DATASETS}/SYS1.PROCLIB/member`],
  "/zosmf/restconsoles/consoles/defcn/solmsgs/C1",
  ...["overview", "consoleLines", "volumes", "databases", "tapes", "examples", "drills", "drill"].map(
    (name) => `/page/${name}`,
  ),
  ...["message-ids", "recovery", "explanation?code=JOB00001", "jobs/JOB00001", "jobs/JOB00001/spool/JCL"].map(
    (name) => `/page/${name}`,
  ),
];

let server: TestServer;
const storedSite = () => readFileSync(join(server.folder, ".irondeck", "tables"));

beforeAll(async () => {
  server = await serve(siteFolder("empty"), ["--allow-host", "classroom.test"]);
  await server.submit("//HELD JOB TYPRUN=HOLD\n//S EXEC PGM=IEFBR14");
  await server.send("PUT", `${DATASETS}/MY.DATA`, "KEPT");
});

test("it listens on 127.0.0.1 without a warning, and does not print a password that the user chose", () => {
  expect(server.announced).toEqual({ url: `http://127.0.0.1:${server.port}`, port: server.port });
  expect(server.errors()).toBe("");
  if (!existsSync("/proc/net/tcp")) return;
  const port = server.port.toString(16).toUpperCase().padStart(4, "0");
  const listeners = [...readFileSync("/proc/net/tcp", "utf8").matchAll(new RegExp(`(\\w+):${port} \\S+ 0A `, "g"))];
  expect(listeners.map(([, address]) => address)).toEqual(["0100007F"]);
});

test("any other address gets a warning unless there is a certificate", () => {
  const tls = { cert: Buffer.alloc(0), key: Buffer.alloc(0) };
  for (const host of ["0.0.0.0", "::", "192.0.2.7", "127.example.test"]) {
    expect(exposureWarning({ host })).toContain("unencrypted");
    expect(exposureWarning({ host, tls })).toBeUndefined();
  }
  for (const host of ["127.0.0.1", "localhost", "::1"]) expect(exposureWarning({ host })).toBeUndefined();
  expect([...ownHostNames("127.0.0.1", [])].sort()).toEqual(["127.0.0.1", "[::1]", "localhost"]);
  expect(ownHostNames("192.0.2.7", [])).toContain("192.0.2.7");
});

test("without IRONDECK_PASSWORD it makes one, and takes no empty one", async () => {
  const other = await serve(server.folder, [], "");
  expect(other.announced.password).toMatch(/^[0-9a-f]{24}$/);
  expect((await other.send("GET", JOBS)).status).toBe(401);
  expect((await other.send("GET", JOBS, undefined, { Authorization: basic(other.announced.password) })).status).toBe(
    200,
  );
  expect(await other.stop()).toBe(0);
});

const REFUSED: [string, Headers, number][] = [
  ["no password", { Authorization: undefined }, 401],
  ["a part of the password", { Authorization: basic(PASSWORD.slice(0, -1)) }, 401],
  ["more than the password", { Authorization: basic(`${PASSWORD} `) }, 401],
  ["another scheme", { Authorization: "Bearer sesame" }, 401],
  ["another origin", { Origin: "http://other.test" }, 403],
  ["another port's origin", { Origin: "http://127.0.0.1:1" }, 403],
  ["an opaque origin", { Origin: "null" }, 403],
  ["a foreign Host", { Host: "other.test" }, 403],
  ["a foreign Host with its own origin", { Host: "localhost.other.test", Origin: "http://localhost.other.test" }, 403],
];

test.each(REFUSED)("with %s nothing is read or changed", async (_name, headers, status) => {
  const before = storedSite();
  for (const [method, path, body] of [...CHANGES, ...READS.map((path) => ["GET", path, undefined] as const)]) {
    const answer = await server.send(method, path, body, headers);
    expect([method, path, answer.status]).toEqual([method, path, status]);
    expect(answer.json().message).toMatch(/password|origin|Host/);
  }
  expect(storedSite().equals(before)).toBe(true);
});

test("without the CSRF header nothing is changed, and no other origin is allowed to send it", async () => {
  const before = storedSite();
  for (const [method, path, body] of CHANGES) {
    const answer = await server.send(method, path, body, { "X-CSRF-ZOSMF-HEADER": undefined });
    expect([path, answer.status, answer.json().message]).toEqual([path, 403, expect.stringContaining("X-CSRF")]);
  }
  expect(storedSite().equals(before)).toBe(true);
  const preflight = await server.send("OPTIONS", JOBS, undefined, { Origin: "http://other.test" });
  expect([preflight.status, preflight.headers["access-control-allow-origin"]]).toEqual([403, undefined]);
});

test("the same reads pass with the password, under each of the server's names", async () => {
  for (const path of READS) expect([path, (await server.send("GET", path)).status]).toEqual([path, 200]);
  for (const Host of [`localhost:${server.port}`, "CLASSROOM.test:8080"]) {
    expect((await server.send("GET", JOBS, undefined, { Host, Origin: `http://${Host}` })).status).toBe(200);
  }
});

test("a body over 32 MiB is refused with the limit named, whether or not it declares its length", async () => {
  const before = storedSite();
  const declared = await server.send("PUT", JOBS, undefined, {
    "Content-Length": String(2 ** 25 + 1),
    "Content-Type": "text/plain",
  });
  const chunked = await server.send("PUT", `${DATASETS}/MY.DATA`, Buffer.alloc(2 ** 25 + 1, "A\n"));
  for (const answer of [declared, chunked]) {
    expect([answer.status, answer.json().message]).toEqual([413, "a body may have up to 32 MiB"]);
  }
  expect(storedSite().equals(before)).toBe(true);
});

test("the page and all content come under a content security policy", async () => {
  const page = await server.send("GET", "/", undefined, { Authorization: undefined });
  expect(page.headers["content-security-policy"]).toMatch(
    /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
  );
  expect(page.headers["content-security-policy"]).not.toMatch(/unsafe|https?:|\*/);
  const { headers } = await server.send("GET", `${HELD}/files/JCL/records`);
  expect(headers).toMatchObject({ "content-type": "text/plain; charset=utf-8", "x-content-type-options": "nosniff" });
  expect(headers["content-security-policy"]).toContain("sandbox");
});

test("no path or name reaches a host file", async () => {
  const file = join(server.folder, "outside.jcl");
  writeFileSync(file, echoDeck("OUTSIDE", "HOST CONTENT"));
  writeFileSync(join(server.folder, "drill.yaml"), "HOST CONTENT");
  const names = [
    file,
    "outside.jcl",
    "../outside.jcl",
    "..%2Foutside.jcl",
    "%2e%2e/%2e%2e/package.json",
    "..\\outside.jcl",
  ];
  for (const name of [...names, "../site-worker.mjs", "tables", "A%00B", "__proto__"]) {
    for (const answer of [
      await server.send("GET", `/${name}`),
      await server.send("GET", `${DATASETS}/${name}`),
      await server.send("GET", `${DATASETS}/SYS1.PROCLIB(${name})`),
      await server.send("GET", `${JOBS}/HELD/${name}/files`),
      await server.send("DELETE", `${DATASETS}/${name}`),
      await server.send("PUT", JOBS, { file: name }, { "Content-Type": "application/json" }),
      await server.send("PUT", JOBS, { file: `//'${name}'` }, { "Content-Type": "application/json" }),
    ]) {
      expect(`${answer.status} for ${name}`).toMatch(/^40[04] /);
      expect(answer.text).not.toContain("HOST CONTENT");
    }
  }
  expect((await server.send("PUT", `${DATASETS}/..%2Foutside.jcl`, "X")).status).toBe(400);
  const drill = await server.send("POST", "/page/drill", { name: server.folder });
  expect([drill.status, drill.json().message]).toEqual([404, `there is no drill ${server.folder}`]);
  expect(readFileSync(file, "utf8")).toContain("HOST CONTENT");
});

test.each<[string, string, string | object | undefined, Headers, number, string]>([
  ["GET", "/zosmf/restfiles/fs?path=/", undefined, {}, 404, "no route"],
  ["GET", `${DATASETS}/A%ZZ`, undefined, {}, 400, "url"],
  ["GET", `${JOBS}/${"A".repeat(300)}/JOB00001`, undefined, {}, 414, "A"],
  ["GET", `${JOBS}?max-jobs=many`, undefined, {}, 400, "max-jobs"],
  ["GET", `${JOBS}/OTHER/JOB00001`, undefined, {}, 404, "OTHER(JOB00001)"],
  ["GET", `${HELD}/files/99/records`, undefined, {}, 404, "no spool file 99"],
  ["GET", `${DATASETS}/NO.%1B[2J`, undefined, {}, 404, "NO.·[2J"],
  ["GET", `${DATASETS}/MY.DATA`, undefined, { "X-IBM-Record-Range": "5-1" }, 400, "record range"],
  ["GET", `${DATASETS}/MY.DATA`, undefined, { "X-IBM-Data-Type": "text;fileEncoding=IBM-930" }, 400, "IBM-930"],
  ["PUT", JOBS, "", {}, 400, "nothing ran"],
  ["PUT", JOBS, "{", { "Content-Type": "application/json" }, 400, "not JSON"],
  ["PUT", JOBS, DECK, { "X-IBM-JCL-Symbol-TOOLONGNAME": "1" }, 400, "TOOLONGNAME"],
  ["PUT", HELD, { request: "explode" }, {}, 400, "request"],
  ["POST", `${DATASETS}/MY.NEW`, { colour: "red" }, {}, 400, "colour"],
  ["POST", `${DATASETS}/MY.NEW`, { primary: -1 }, {}, 400, "primary"],
  ["PUT", "/zosmf/restconsoles/consoles/defcn", [], {}, 400, "object"],
  ["POST", "/page/jobs", "null", {}, 400, "object"],
])("a bad request gets JSON that names the cause (%#)", async (method, path, body, headers, status, cause) => {
  const answer = await server.send(method, path, body, headers);
  expect([answer.status, answer.headers["content-type"]]).toEqual([status, "application/json; charset=utf-8"]);
  const numbers = { category: expect.any(Number), rc: 4, reason: expect.any(Number) };
  expect(answer.json()).toEqual({ ...numbers, message: expect.stringContaining(cause), details: expect.any(Array) });
});

test("bad options are refused by name, and make no site", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "junk.pem"), "junk");
  for (const [words, cause] of [
    [["--port", "99999"], "--port needs a number"],
    [["--port", String(server.port)], "the port is in use"],
    [["--cert", "junk.pem"], "both --cert and --key"],
    [["--cert", "junk.pem", "--key", "junk.pem"], "not a certificate and its key"],
  ] as const) {
    const { status, stderr } = irondeck(folder, ["serve", ...words]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  }
  expect(existsSync(join(folder, ".irondeck"))).toBe(false);
});
