import type { Instance, InstancePlace } from "./schema.js";

export const EARTH_RADIUS_KM = 6371.0088;
const DEFAULT_DETOUR = 1.3;
/** Up to this many places, distances are tabulated. Beyond it they are computed, so memory stays linear. */
const TABULATED_PLACES = 1024;

/** Distances and leg times between places, numbered as in `placesOf`. */
export interface Travel {
  size: number;
  /** Row-major matrices with a zero diagonal, and Infinity for no road. Each is empty if it is not stored. */
  distances: Float64Array;
  times: Float64Array;
  /** Distances come from coordinates, so they are symmetric and obey the triangle inequality. */
  geometric: boolean;
  /** Three coordinates a place: in the plane, or on the unit sphere. */
  points: Float64Array;
  /** The sphere's diameter times the detour, or 0 in the plane. */
  arcScale: number;
  /** By vehicle: 1 if its legs are timed by the `times` matrix, and 0 if by distance. */
  timed: Uint8Array;
  /** By vehicle: ticks for one unit of that matrix or of distance. */
  pace: Float64Array;
  /** By vehicle: its `timeFactor` or its `speed`. */
  rate: Float64Array;
  /** By vehicle: the ticks that it adds to each leg that takes any time. */
  parking: Float64Array;
  timeStep: number;
}

/** D: the distance from one place to another. */
export function distanceBetween(travel: Travel, from: number, to: number): number {
  // Without the sign, V8 boxes the looked-up number on the heap, to match what the call returns.
  return travel.distances.length > 0 ? travel.distances[from * travel.size + to] : +measured(travel, from, to);
}

/** Apart from the lookup, so that the lookup is small enough to be inlined everywhere. */
function measured({ points, arcScale }: Travel, from: number, to: number): number {
  const x = points[3 * from] - points[3 * to];
  const y = points[3 * from + 1] - points[3 * to + 1];
  const z = points[3 * from + 2] - points[3 * to + 2];
  const chord = Math.sqrt(x * x + y * y + z * z);
  return arcScale === 0 ? chord : arcScale * Math.asin(Math.min(1, chord / 2));
}

/** Up to this many ticks, a product by `pace` is as precise as the margin for rounding noise. */
const QUICK_TICKS = 1e5;

/** The ticks of a leg of this length in the vehicle's own matrix, rounded up. The margin keeps noise from adding one. */
export function ticksFor(travel: Travel, vehicle: number, length: number): number {
  const ticks = length * travel.pace[vehicle];
  return (
    Math.ceil((ticks < QUICK_TICKS ? ticks : longTicks(travel, vehicle, length)) - 1e-9) +
    (length > 0 ? travel.parking[vehicle] : 0)
  );
}

/** In the model's own order of operations, so that other programs round a huge leg the same way. */
function longTicks({ timed, rate, timeStep }: Travel, vehicle: number, length: number): number {
  return (timed[vehicle] ? length * rate[vehicle] : (60 * length) / rate[vehicle]) / timeStep;
}

/** α: the ticks that a vehicle takes from one place to another, or Infinity if it has no road. */
export function legTime(travel: Travel, vehicle: number, from: number, to: number): number {
  const base = travel.timed[vehicle] ? travel.times[from * travel.size + to] : distanceBetween(travel, from, to);
  return ticksFor(travel, vehicle, base);
}

/** The same for a leg whose distance is at hand. */
export function legTimeOver(travel: Travel, vehicle: number, from: number, to: number, distance: number): number {
  return ticksFor(travel, vehicle, travel.timed[vehicle] ? travel.times[from * travel.size + to] : distance);
}

/** A matrix in shared memory, so that workers read it without a copy. */
function sharedMatrix(size: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * size * size));
}

function reorder(matrix: number[][] | undefined, rows: number[]): Float64Array {
  const size = matrix ? rows.length : 0;
  const flat = sharedMatrix(size);
  for (let from = 0; matrix && from < size; from++) {
    const row = matrix[rows[from]];
    for (let to = 0; to < size; to++) flat[from * size + to] = from === to ? 0 : row[rows[to]];
  }
  return flat;
}

/** Where there is no distance there is no road, whatever time is given. */
function withMissingRoads(times: Float64Array, distances: Float64Array): Float64Array {
  if (times.length > 0) distances.forEach((distance, cell) => distance === Infinity && (times[cell] = Infinity));
  return times;
}

export function onSphere({ lat = 0, lon = 0 }: Pick<InstancePlace, "lat" | "lon">): number[] {
  const [phi, lambda] = [(lat * Math.PI) / 180, (lon * Math.PI) / 180];
  return [Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi)];
}

export function compileTravel(instance: Instance, places: InstancePlace[]): Travel {
  const { metric, detour = DEFAULT_DETOUR, places: ids = [], distance, time } = instance.travel;
  const step = instance.timeStep ?? 1;
  const rowOf = new Map(ids.map((id, row) => [id, row]));
  const rows = places.map((place) => rowOf.get(place.id) ?? -1);
  const distances = reorder(distance, rows);
  const size = places.length;
  const travel: Travel = {
    size,
    distances,
    times: time === distance ? distances : withMissingRoads(reorder(time, rows), distances),
    geometric: metric !== "matrix",
    points: Float64Array.from(places.flatMap(metric === "haversine" ? onSphere : ({ x = 0, y = 0 }) => [x, y, 0])),
    arcScale: metric === "haversine" ? 2 * EARTH_RADIUS_KM * detour : 0,
    timed: Uint8Array.from(instance.vehicles, ({ speed }) => (speed === undefined ? 1 : 0)),
    pace: Float64Array.from(instance.vehicles, ({ speed, timeFactor = 1 }) => (speed ? 60 / speed : timeFactor) / step),
    rate: Float64Array.from(instance.vehicles, ({ speed, timeFactor = 1 }) => speed ?? timeFactor),
    parking: Float64Array.from(instance.vehicles, ({ parking = 0 }) => Math.round(parking / step)),
    timeStep: step,
  };
  if (metric === "matrix" || size > TABULATED_PLACES) return travel;
  const table = sharedMatrix(size);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < from; to++)
      table[from * size + to] = table[to * size + from] = distanceBetween(travel, from, to);
  }
  return { ...travel, distances: table };
}
