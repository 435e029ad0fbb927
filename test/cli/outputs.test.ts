import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { expect, test } from "vitest";
import { requireEnding, requireOutputFolder, requireOutputs } from "../../cli/outputs.js";
import { refusal, scratch } from "../support/fixtures.js";

/** A folder that holds the inputs week.json and sheets/visits.csv, and a link to the sheets. */
function inputs() {
  const folder = scratch();
  const at = (name: string) => name && `${folder}${sep}${name}`;
  mkdirSync(at("sheets"));
  for (const name of ["week.json", "sheets/visits.csv"]) writeFileSync(at(name), "");
  symlinkSync(at("sheets"), at("link"));
  return { at, given: [at("week.json"), at("sheets")] };
}

test.each([
  [[""], "is empty"],
  [["new/"], "names a folder"],
  [["a".repeat(300)], "too long"],
  [["no/such.json"], "no such file or folder"],
  [["week.json/a.json"], "not a folder"],
  [["."], "this is a folder"],
  [["week.json"], "would replace"],
  [["link/visits.csv"], "would replace"],
  [["a.json", "./a.json"], "would replace"],
])("the files of case %# are refused", async (names, message) => {
  const { at, given } = inputs();
  await expect(requireOutputs(names.map(at), given)).rejects.toThrow(message);
});

test.each([
  ["", "is empty"],
  ["link", "would replace the input"],
  ["week.json/new", "not a folder"],
])("the folder %j is refused", async (name, message) => {
  const { at, given } = inputs();
  await expect(requireOutputFolder(at(name), given)).rejects.toThrow(message);
});

test("a check that passes makes nothing", async () => {
  const folder = scratch();
  await requireOutputs([join(folder, "a.json"), undefined]);
  await requireOutputFolder(join(folder, "new/deeper"), []);
  expect(readdirSync(folder)).toEqual([]);
});

test("only the ending of another format is refused", () => {
  for (const path of ["a.HTML", "a.htm", "/dev/stdout", undefined]) requireEnding("--out", path, ".html");
  expect(refusal(() => requireEnding("--out", "a.PDF", ".html")).message).toMatch(/^--out: .*End it in \.html/);
});
