import { expect, test } from "vitest";
import { distanceBetween, legTime } from "../../../model/instance/travel.js";
import { compile } from "../../../model/problem.js";
import { fixture } from "../../support/fixtures.js";

function twoPlaces(travel, from, to, vehicle, more = {}) {
  const instance = {
    ...fixture("riverside"),
    travel,
    centers: [{ id: "a", ...from }],
    patients: [{ id: "b", ...to, visits: [] }],
    caregivers: [],
    ...more,
  };
  return compile({ ...instance, vehicles: [{ id: "v", costPerDistance: 1, ...vehicle }] }).travel;
}

test("a degree on the equator is 111.195 km, times the detour", () => {
  const travel = twoPlaces({ metric: "haversine" }, { lat: 0, lon: 179.5 }, { lat: 0, lon: -179.5 }, { speed: 60 });
  expect(distanceBetween(travel, 0, 1)).toBeCloseTo((1.3 * 6371.0088 * Math.PI) / 180, 9);
  expect(legTime(travel, 0, 0, 1)).toBe(145);
});

test("matrices are read by their ids, may be asymmetric, and have no diagonal", () => {
  const matrix = [
    [9, 1],
    [2, 9],
  ];
  const travel = twoPlaces(
    { metric: "matrix", places: ["b", "a"], distance: matrix, time: matrix },
    {},
    {},
    { timeFactor: 1.5 },
  );
  expect([distanceBetween(travel, 0, 1), distanceBetween(travel, 1, 0), distanceBetween(travel, 1, 1)]).toEqual([
    2, 1, 0,
  ]);
  expect([legTime(travel, 0, 0, 1), legTime(travel, 0, 1, 0), legTime(travel, 0, 0, 0)]).toEqual([3, 2, 0]);
});

test("rounding noise adds no time step", () => {
  const travel = twoPlaces(
    {
      metric: "euclidean",
      places: ["a", "b"],
      time: [
        [0, 0.1 + 0.2],
        [0, 0],
      ],
    },
    { x: 0, y: 0 },
    { x: 0, y: 0 },
    {},
    { timeStep: 0.1 },
  );
  expect(legTime(travel, 0, 0, 1)).toBe(3);
});
