import { expect, test } from "vitest";
import { positions } from "../../../cli/report/positions.js";
import { type Instance, placesOf } from "../../../model/instance/schema.js";
import { distanceBetween } from "../../../model/instance/travel.js";
import { compile } from "../../../model/problem.js";
import { fixture } from "../../support/fixtures.js";

function expectTrueToScale(instance: Instance, kind: string) {
  const { travel } = compile(instance);
  const map = positions(instance, travel);
  expect(map.kind).toBe(kind);
  for (const [a, [x, y]] of map.points.entries())
    for (const [b, [u, v]] of map.points.entries())
      expect(Math.hypot(x - u, y - v)).toBeCloseTo(distanceBetween(travel, a, b), 1);
}

test("x and y are drawn as given", () => expectTrueToScale(fixture("riverside"), "plane"));

test("latitude and longitude are drawn in km, far north and across the date line", () => {
  const instance = { ...fixture("riverside"), travel: { metric: "haversine" as const, detour: 1 } };
  for (const place of placesOf(instance))
    Object.assign(place, { lat: 65 + place.y! / 100, lon: ((359.97 + place.x! / 100) % 360) - 180 });
  expectTrueToScale(instance, "globe");
});

test("with no coordinates, distances of a plane give that plane back", () => {
  const instance = fixture("riverside");
  const places = placesOf(instance);
  const distance = places.map((a) => places.map((b) => Math.hypot(a.x! - b.x!, a.y! - b.y!)));
  instance.travel = { metric: "matrix", places: places.map((place) => place.id), distance };
  for (const place of places) place.x = place.y = undefined;
  expectTrueToScale(instance, "sketch");
});
