import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, readInstance } from "../../index.js";
import { CSV, csvFolder } from "../model/formats/samples.js";
import { fixture, fixturePath, scratch } from "../support/fixtures.js";
import { hhc } from "../support/programs.js";
import { command } from "./in-process.js";

test("goes from JSON through a workbook and a folder back to the same JSON", async () => {
  const folder = scratch();
  const steps = [fixturePath("town20"), "a.XLSX", "b", "c.json"];
  for (const [k, out] of steps.slice(1).entries()) {
    expect(await command(["convert", steps[k], "--out", out], folder)).toMatchObject({ status: 0, stderr: "" });
  }
  expect(JSON.parse(readFileSync(join(folder, "c.json"), "utf8"))).toEqual(fixture("town20"));
});

test("shows warnings and faults with their cells, and writes nothing", () => {
  const [folder, input] = [scratch(), csvFolder({ notes: "a", visits: CSV.visits.replace("30", "soon") })];
  const { status, stderr } = hhc(["convert", input, "--out", "a"], folder);
  expect([status, readdirSync(folder)]).toEqual([2, []]);
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/^warning: .*notes.csv: the sheet "notes" is ignored/),
    `${input}: visits.csv, row 2, column D (Duration): "soon" is not a number. Give a number, such as 12 or 0.5.`,
  ]);
});

test.each([
  ["a.csv", "gives no format"],
  [".", "would replace the input"],
])("refuses --out %s", async (out, message) => {
  await expect(command(["convert", ".", "--out", out], csvFolder())).rejects.toThrow(message);
});

test("generate takes the same endings", async () => {
  const out = join(scratch(), "a.xlsx");
  expect((await command(["generate", "SP1", "--seed", "3", "--out", out])).status).toBe(0);
  expect(await readInstance(out)).toEqual(generate("SP1", { seed: 3 }));
});
