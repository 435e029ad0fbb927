import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { solve } from "../../index.js";
import { expectSameFront, fixture, fixturePath, referenceFront, scratch } from "../support/fixtures.js";
import { hhc } from "../support/programs.js";
import { command } from "./in-process.js";

const tiny = fixturePath("tiny1");
const read = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));
const quick = ["--method", "search", "--iterations", "3000", "--threads", "1"];

test("solve prints the front and writes a result that check accepts, until a plan is changed", async () => {
  const folder = scratch();
  const solved = hhc(["solve", tiny, "--out", "r.json"], folder);
  expect(solved).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("3 plans: the complete Pareto front, proven."),
  });
  const result = read(folder, "r.json");
  expectSameFront(result.front, referenceFront("tiny1"));
  expect(await command(["check", tiny, "r.json"], folder)).toMatchObject({
    status: 0,
    stdout: "r.json: 3 plans, 0 faults.\n",
  });
  const keys = ["--method", "abc", "--evaluations", "40", "--param", "FS=5", "--against", "r.json", "--json"];
  expect(JSON.parse((await command(["validate", tiny, ...keys], folder)).stdout)).toMatchObject({
    format: "hhc-validation/1",
    passed: true,
    methods: [{ method: "abc" }],
  });

  result.front[1].routes[0].stops[0].start = 5000;
  writeFileSync(join(folder, "r.json"), JSON.stringify(result));
  expect(hhc(["check", tiny, "r.json"], folder)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/plan 2: \(15\) day "d1", caregiver "\w+", visit "p\d-1": starts at 5000/),
  });
});

test("validate fails when the reference's proof is false", async () => {
  const folder = scratch();
  const result = await solve(fixture("tiny1"), { method: "exact", threads: 1 });
  writeFileSync(join(folder, "r.json"), JSON.stringify({ ...result, front: result.front.slice(1) }));
  expect(await command(["validate", tiny, ...quick, "--against", "r.json"], folder)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("the complete front lacks it"),
  });
});

test("an instance with no complete plan exits with 1, and keeps the partial plan", async () => {
  const [folder, instance] = [scratch(), fixture("riverside")];
  instance.patients[1].visits[0].roles = ["doctor"];
  writeFileSync(join(folder, "i.json"), JSON.stringify(instance));
  const reason = expect.stringContaining('no caregiver with the role "doctor" works on "Mon"');
  expect(hhc(["solve", "i.json", "--out", "r.json"], folder)).toMatchObject({ status: 1, stdout: reason });
  expect(read(folder, "r.json")).toMatchObject({ status: "infeasible", front: [], unserved: [{ visit: "p2-1" }] });
  expect(await command(["check", "i.json"], folder)).toMatchObject({ status: 1, stdout: reason });
});

test("export writes the format of the file's ending", async () => {
  const folder = scratch();
  await command(["export", tiny, "--out", "m.lp", "--objective", "time", "--max-cost", "16000"], folder);
  await command(["export", tiny, "--out", "m.mps", "--formulation", "routes"], folder);
  expect(readFileSync(join(folder, "m.lp"), "utf8")).toMatch(/^Minimize\n time:[^]*theta_[^]*max_cost:[^]*<= 16000/);
  expect(readFileSync(join(folder, "m.mps"), "utf8")).toMatch(/^NAME.*\nROWS\n N cost[^]*route_/);
});

describe("bad input exits with 2, and no stack trace", () => {
  test.each([
    [["solve", "missing.json"], "missing.json: there is no such file"],
    [["solve", tiny, "--threads", "0", "--points", "1.5"], /--points.*\n--threads/],
    [["solve", tiny, "--time-limit", "soon"], "Give a number"],
    [["solve", tiny, "--metod", "exact"], "Did you mean --method?"],
    [["solve", tiny, "--time-limit", "3000", "--out", "no/such/r.json"], "cannot be written"],
    [["solve", tiny, "--out", "roster.xlsx"], "End it in .json"],
    [["solve", tiny, "--rates", "1,-2"], /^--rates: -2/],
    [["export", tiny, "--out", "m.txt"], ".lp or .mps"],
    [["check", tiny, tiny], 'Give "hhc-result/1"'],
  ])("%j", (args, message) => {
    const { status, stdout, stderr } = hhc(args, scratch());
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});
