import { expect, test } from "vitest";
import { parseInstance } from "../../../index.js";
import { refusal } from "../../support/fixtures.js";
import { SOLOMON, VRPLIB } from "./samples.js";

test.each([SOLOMON, VRPLIB])("gives one day, with legs cut off at one decimal (%#)", (text) => {
  // √8 is 2.83, and √5 is 2.24.
  const matrix = [
    [0, 5, 2.2],
    [5, 0, 2.8],
    [2.2, 2.8, 0],
  ];
  const visit = { day: "d1", roles: ["nurse"], duration: 15 };
  expect(parseInstance(text)).toEqual({
    format: "hhc-instance/1",
    name: "TOY",
    timeStep: 0.1,
    days: ["d1"],
    travel: { metric: "matrix", places: ["0", "1", "2"], distance: matrix, time: matrix },
    centers: [{ id: "0", x: 0, y: 0 }],
    vehicles: [{ id: "v", costPerDistance: 1, capacity: 50 }],
    caregivers: ["c1", "c2"].map((id) => ({ id, role: "nurse", center: "0", shift: [0, 200] })),
    patients: [
      { id: "1", x: 3, y: 4, visits: [{ ...visit, id: "1", window: [20, 60], load: 10 }] },
      { id: "2", x: 1, y: 2, visits: [{ ...visit, id: "2", window: [30, 90], load: 5 }] },
    ],
  });
});

test("a leg is cut off, not rounded", () => {
  // √10 is 3.16.
  expect(parseInstance(VRPLIB.replace("3 1 2", "3 1 3")).travel.distance![0][2]).toBe(3.1);
});

test("the depot of a VRPLIB file may be any node", () => {
  const { centers, patients } = parseInstance(VRPLIB.replace("1\n-1", "2\n-1"));
  expect([centers[0], patients[0]]).toMatchObject([
    { id: "0", x: 3 },
    { id: "1", x: 0 },
  ]);
});

test.each([
  [SOLOMON, "3      4", "3,5    4", 'line 11: the x "3,5" is not a usable number'],
  [SOLOMON, "90     15", "90", "line 12: there are 6 values, not 7"],
  [SOLOMON, "20     60", "70     60", "line 11: the window closes at 60"],
  [SOLOMON, "2      1", "1      1", "line 12: customer 1 is listed twice"],
  [SOLOMON, "  2         50", "", "VEHICLE block"],
  [VRPLIB, "EUC_2D", "GEO", 'line 7: EDGE_WEIGHT_TYPE "GEO" is not supported'],
  [VRPLIB, "CAPACITY", "CAPACTY", 'Did you mean "CAPACITY"?'],
  [VRPLIB, "3 30 90\n", "", "TIME_WINDOW_SECTION: node 3 has no line"],
  [VRPLIB, "1\n-1", "1\n2\n-1", "there must be one depot"],
  [VRPLIB, "DIMENSION : 3", "DIMENSION : 10002", "10,001 patients, and the limit is 10,000"],
])("names the fault (%#)", (text, from, to, message) => {
  expect(refusal(() => parseInstance(text.replace(from, to))).message).toContain(message);
});
