// Where the map draws each place.
import { leastBy, range, total } from "../../model/collections.js";
import { type Instance, type InstancePlace, placesOf } from "../../model/instance/schema.js";
import { distanceBetween, type Travel } from "../../model/instance/travel.js";
import type { MapKind, XY } from "./data.js";

const KM_PER_DEGREE = 111.195;

/** Kilometres east and north of the first place. Longitudes wrap, so a town on the date line stays whole. */
function flatten(places: readonly InstancePlace[]): XY[] {
  const [{ lat: lat0 = 0, lon: lon0 = 0 }] = places;
  const shrink = Math.cos((total(places, ({ lat = 0 }) => lat) / places.length) * (Math.PI / 180));
  return places.map(({ lat = 0, lon = 0 }) => [
    (((lon - lon0 + 540) % 360) - 180) * shrink * KM_PER_DEGREE,
    (lat - lat0) * KM_PER_DEGREE,
  ]);
}

/** Each place's position along the line between two that are far apart, by the law of cosines. */
function axisOf(places: number[], squared: (a: number, b: number) => number): number[] {
  const furthest = (from: number): number => leastBy(places, (to) => -squared(from, to));
  const a = furthest(0);
  const b = furthest(a);
  const span = squared(a, b);
  return places.map((k) => (span > 0 ? (squared(a, k) + span - squared(b, k)) / (2 * Math.sqrt(span)) : 0));
}

/** Positions from distances alone (FastMap): one axis, then another for what the first leaves unexplained. */
function sketch(travel: Travel): XY[] {
  const places = range(travel.size);
  const squared = (a: number, b: number): number =>
    ((distanceBetween(travel, a, b) + distanceBetween(travel, b, a)) / 2) ** 2;
  const x = axisOf(places, squared);
  const y = axisOf(places, (a, b) => Math.max(0, squared(a, b) - (x[a] - x[b]) ** 2));
  return places.map((k) => [x[k], y[k]]);
}

/** The positions of `placesOf(instance)`: from coordinates if every place has them, and else from distances. */
export function positions(instance: Instance, travel: Travel): { kind: MapKind; points: XY[] } {
  const places = placesOf(instance);
  const allHave = (...keys: (keyof InstancePlace)[]): boolean =>
    places.every((place) => keys.every((key) => place[key] !== undefined));
  if (instance.travel.metric !== "euclidean" && allHave("lat", "lon"))
    return { kind: "globe", points: flatten(places) };
  if (allHave("x", "y")) return { kind: "plane", points: places.map(({ x = 0, y = 0 }) => [x, y]) };
  return { kind: "sketch", points: sketch(travel) };
}
