import { expect, test } from "vitest";
import { atLeast, atMost, buildModel, equal, exportModel, generate, minus, plus, sum, times } from "../../../index.js";
import { Milp } from "../../../model/milp/milp.js";
import { labelOf, uniqueNames } from "../../../model/milp/names.js";
import { fixture, refusal } from "../../support/fixtures.js";

test("a row collects like terms and moves constants to its bound", () => {
  const milp = new Milp();
  const x = milp.variables("x");
  const [a, b] = [x.add("a"), x.add("b")];
  milp.add("row", atMost(plus(a, times(2, a), b, 4), minus(b, 1)), ["one"]);
  expect(milp.rows).toEqual([{ name: "row", index: ["one"], sense: "<=", bound: -5, columns: [0], coefficients: [3] }]);
});

test("variables are found by index and by pattern", () => {
  const { theta } = buildModel(fixture("riverside"));
  expect(theta.at(null, "p1-2", "d1", "Tue").integer).toBe(true);
  expect(theta.find(null, "p1-1", "d1", "Mon")).toBeUndefined();
  expect(theta.where(undefined, "p1-2").map(({ index }) => index[2])).toEqual(["n1", "n2", "d1"]);
  expect(refusal(() => theta.at("nobody")).message).toContain("there is no variable");
});

test("rows that no solver could take are refused", () => {
  const [milp, other] = [new Milp(), new Milp()];
  const x = milp.variables("x").add();
  expect(refusal(() => milp.add("r", atLeast(x, Infinity))).message).toContain("not finite");
  expect(refusal(() => other.add("r", equal(x, 1))).message).toContain("another model");
});

test("arcs that the windows rule out are left out", () => {
  const instance = fixture("riverside");
  instance.patients[2].visits[0].serviceWindow = ["13:00", "14:00"];
  const { theta } = buildModel(instance);
  expect(theta.find("p1-1", "p3-1", "n1", "Mon")).toBeDefined();
  expect(theta.find("p3-1", "p1-1", "n1", "Mon")).toBeUndefined();
});

test("each big M comes from the data, even where a window never closes", () => {
  const instance = fixture("riverside");
  instance.patients[0].visits[0].window = [0, 1e9];
  const timing = buildModel(instance).milp.rows.filter(({ name }) => ["c16", "c20", "shift"].includes(name));
  expect(Math.max(...timing.flatMap((row) => row.coefficients.map(Math.abs)))).toBeLessThan(1000);
});

test("a model too large for memory is refused with its size", () => {
  expect(refusal(() => buildModel(generate("EP16"))).message).toMatch(/would have up to [\d,]+ arc.*--method search/);
});

test("any ids give legal and unique names", () => {
  const ids = ["Zoë", "a b", "a-b", "a/b", "病人", "护士", "x".repeat(300), `${"x".repeat(300)}y`, "a.b#2"];
  const names = uniqueNames([
    ...ids.map((id) => labelOf("c9", [id])),
    ...["1st", "e5", "free", "End", ""].map((name) => labelOf(name, [])),
  ]);
  expect(new Set(names).size).toBe(names.length);
  for (const name of names) expect(name).toMatch(/^[cx][\w.#]{1,99}$/);
  expect(names.slice(0, 3)).toEqual(["c9_Zoe", "c9_a.b", "c9_a.b#2"]);
});

test("a binary variable keeps the bounds that it is given", () => {
  expect(new Milp().variables("y", { kind: "binary", upper: 0 }).add()).toMatchObject({ lower: 0, upper: 0 });
});

test.each<[string, (model: any) => unknown]>([
  ['y.kind: "bool" is not allowed', ({ milp }) => milp.variables("y", { kind: "bool" })],
  ["y: its index is not a list of ids", ({ milp }) => milp.variables("y").add(1)],
  ["row r: this is not a constraint", ({ milp, time }) => milp.add("r", time)],
  ["row r: its index is not a list of ids", ({ milp, time }) => milp.add("r", atMost(time, 5), "n1")],
  ["the factor is an object", ({ time }) => times(time, 2)],
  ["a term is undefined", ({ theta }) => sum(["nobody"], (id) => theta.find(id))],
  ['format: "MPS" is not allowed', (model) => exportModel(model, { format: "MPS" } as any)],
  ['Did you mean "maxTime"?', (model) => exportModel(model, { maxtime: 3 } as any)],
  ["Give a finite number", (model) => exportModel(model, { maxCost: Infinity })],
])("a mistake that types would catch is bad input: %s", (message, use) => {
  expect(refusal(() => use(buildModel(fixture("riverside")))).message).toContain(message);
});
