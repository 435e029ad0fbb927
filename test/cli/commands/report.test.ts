import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fixture } from "../../support/fixtures.js";
import { hhc } from "../../support/programs.js";
import { partialPlan, saved, threePlans } from "../report/samples.js";

test("solve --report and report write the same page, for a partial plan too", () => {
  const folder = saved(partialPlan());
  const solve = "solve i.json --method search --iterations 200 --threads 1 --out r.json --report a.html";
  expect(hhc(solve.split(" "), folder).status).toBe(1);
  expect(hhc(["report", "i.json", "r.json", "--out", "b.html"], folder)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("PARTIAL PLAN"),
  });
  const [a, b] = ["a.html", "b.html"].map((name) => readFileSync(join(folder, name)));
  expect(a.includes("PARTIAL PLAN: 1 visit unserved")).toBe(true);
  expect(a.equals(b)).toBe(true);
});

test.each([
  ["page.html", /^r\.json: instanceHash: .*another instance/],
  ["r.json", /would replace another file/],
])("--out %s with another instance is refused, and writes nothing", (out, message) => {
  const folder = saved({ ...threePlans(), instance: fixture("SP1") });
  const run = hhc(["report", "i.json", "r.json", "--out", out], folder);
  expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(folder)).toEqual(["i.json", "r.json"]);
});
