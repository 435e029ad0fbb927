import { expect, test } from "vitest";
import { csvText } from "../../cli/csv.js";

test("a formula is disarmed wherever a spreadsheet may start a cell, and a negative number is not", () => {
  expect(csvText([["=A1", "a;=A1", "a\r=A1", -1, undefined]], "\n")).toBe(`"'=A1",a;'=A1,"a\n'=A1",-1,\n`);
});
