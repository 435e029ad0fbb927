// Ctrl-C, a closed pipe and a full disk.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { fixturePath, read, ROOT, scratch } from "../support/fixtures.js";
import { HHC, hhc } from "../support/programs.js";
import { partialPlan, saved } from "./report/samples.js";

const quick = ["solve", fixturePath("tiny1"), "--method", "search", "--iterations", "300", "--threads", "1"];

/** Starts Node.js. `ended` gives the exit code or signal, and all of standard error. */
function start(args: string[], cwd: string) {
  const child = spawn(process.execPath, args, { cwd });
  let said = "";
  child.stderr.on("data", (chunk) => (said += chunk));
  child.stdout.resume();
  const ended = once(child, "close").then(([code, signal]) => ({ status: code ?? signal, said }));
  return { child, ended, said: () => said };
}

/** Runs a long solve, and presses Ctrl-C once its progress matches. */
function stopSolve(instance: string, progress: RegExp, cwd: string) {
  // Progress only shows at once on a terminal, so the child is told that it has one.
  const asTerminal = ["--import", "data:text/javascript,process.stderr.isTTY=true"];
  const flags = ["--method", "abc", "--time-limit", "100", "--out", "r.json"];
  const { child, ended, said } = start([...asTerminal, HHC, "solve", instance, ...flags], cwd);
  child.stderr.on("data", () => progress.test(said()) && !child.killed && child.kill("SIGINT"));
  return ended;
}

describe("Ctrl-C", () => {
  test("keeps the front so far", async () => {
    const folder = scratch();
    const { status } = await stopSolve(fixturePath("town20"), /left, \d+ plans?, least time \d+/, folder);
    expect(status).toBe(0);
    expect(JSON.parse(read(folder, "r.json"))).toMatchObject({
      status: "feasible",
      notes: ["The run was interrupted."],
    });
  });

  test("before the first plan spares an earlier result", async () => {
    // Each visit can be made, so only a proof could show that the two cannot.
    const { instance, result } = partialPlan();
    const visit = { day: "Mon", roles: ["nurse"], duration: 30, window: [600, 600] as [number, number] };
    instance.caregivers = instance.caregivers.slice(0, 1);
    instance.patients = instance.patients
      .slice(0, 2)
      .map((patient) => ({ ...patient, minVisits: {}, visits: [{ id: patient.id, ...visit }] }));
    const folder = saved({ instance, result });
    const before = read(folder, "r.json");
    expect(await stopSolve("i.json", /no complete plan yet/, folder)).toEqual({
      status: 1,
      said: expect.stringContaining("r.json is left as it was"),
    });
    expect(read(folder, "r.json")).toBe(before);
  });

  test.each(["export input --out m.lp", "check input"])("in %s says so, and leaves the old file", async (line) => {
    const folder = scratch();
    writeFileSync(join(folder, "m.lp"), "old");
    spawnSync("mkfifo", ["input"], { cwd: folder });
    const { child, ended } = start([HHC, ...line.split(" ")], folder);
    // This returns once the command has opened the pipe's other end.
    const pipe = await open(join(folder, "input"), "w");
    child.kill("SIGINT");
    expect(await ended).toEqual({ status: "SIGINT", said: "Interrupted. No file was changed.\n" });
    await pipe.close();
    expect([readdirSync(folder), read(folder, "m.lp")]).toEqual([["input", "m.lp"], "old"]);
  });

  test.each([
    ["ends a computation", "breakable(() => { press(); for (;;); })", "SIGINT", /^Interrupted[^\n]*\n$/],
    ["keeps a write from starting", "press(); await finishWriting(write)", "SIGINT", /^Interrupted[^\n]*\n$/],
    ["lets a write end", "await finishWriting(() => (press(), write()))", 0, /^Finishing.*\nwritten\n$/],
  ])("%s", async (_, code, status, said) => {
    const script = `
      import { breakable, finishWriting, quitOnInterrupt } from "${pathToFileURL(join(ROOT, "dist/cli/interrupt.js"))}";
      const press = () => process.kill(process.pid, "SIGINT");
      const write = () => new Promise((done) => setTimeout(() => setImmediate(done), 20)).then(() => console.error("written"));
      quitOnInterrupt();
      ${code}`;
    const { ended } = start(["--input-type=module", "--eval", script], ROOT);
    expect(await ended).toEqual({ status, said: expect.stringMatching(said) });
  });
});

test("a closed pipe costs neither the file nor the exit code", async () => {
  const folder = scratch();
  const { child, ended } = start([HHC, ...quick, "--out", "r.json"], folder);
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 0, said: "" });
  expect(JSON.parse(read(folder, "r.json")).front).toHaveLength(3);
});

describe("a write that runs out of room", () => {
  const cramped = (args: string[], cwd: string, redirect = "") =>
    spawnSync("sh", ["-c", `ulimit -f 1; exec "$@" ${redirect}`, "sh", process.execPath, HHC, ...args], {
      cwd,
      encoding: "utf8",
    });

  test("leaves the old file, and still prints the front", () => {
    const folder = scratch();
    writeFileSync(join(folder, "r.json"), "old");
    expect(cramped([...quick, "--out", "r.json"], folder)).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("3 plans"),
      stderr: expect.stringContaining("r.json: cannot be written"),
    });
    expect([readdirSync(folder), read(folder, "r.json")]).toEqual([["r.json"], "old"]);
  });

  test("is noticed on standard output", () => {
    expect(cramped([...quick, "--json"], scratch(), "> r.json")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("standard output: cannot be written"),
    });
  });

  test.runIf(existsSync("/dev/full"))("names the full disk", () => {
    expect(hhc(["init", "/dev/full"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("the disk is full"),
    });
  });
});
