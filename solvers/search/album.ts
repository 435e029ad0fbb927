import type { Garage } from "./garage.js";
import { keyOf, type Sketch, sketchOf, type SketchRoute } from "./sketch.js";
import type { State } from "./state.js";

/** Saves the state as a sketch and restores it from one, touching only the routes that differ. */
export class Album {
  /** By route: its last sketch, and the version that it shows. */
  private readonly pictures: (SketchRoute | undefined)[];
  private readonly versions: Int32Array;
  private readonly kept: Uint8Array;

  constructor(
    private readonly state: State,
    private readonly garage: Garage,
  ) {
    const { routeCount } = state.layout;
    this.pictures = Array.from({ length: routeCount }, () => undefined);
    this.versions = new Int32Array(routeCount);
    this.kept = new Uint8Array(routeCount);
  }

  private pictureOf(route: number): SketchRoute {
    const { routes, layout, tariff } = this.state;
    const known = this.pictures[route];
    if (known && this.versions[route] === routes.version.values[route]) return known;
    const start = layout.startOf(route);
    const visits: number[] = [];
    // Summed anew, so that the noise of running totals stays out of sketches.
    let distance = routes.legDistance.values[start];
    for (let node = routes.next.values[start]; node !== start + 1; node = routes.next.values[node]) {
      visits.push(node);
      distance += routes.legDistance.values[node];
    }
    const [crew, vehicle] = [layout.crew[route], this.state.vehicle.values[route]];
    const key = keyOf({ crew, vehicle, visits });
    return this.remember(route, {
      crew,
      vehicle,
      visits,
      time: this.state.routeTicks.values[route],
      cost: tariff.cost(vehicle, distance),
      key,
    });
  }

  private remember(route: number, picture: SketchRoute): SketchRoute {
    this.versions[route] = this.state.routes.version.values[route];
    return (this.pictures[route] = picture);
  }

  /** The state must have no broken route. */
  save(): Sketch {
    const size = this.state.routes.size.values;
    const routes: SketchRoute[] = [];
    for (let route = 0; route < size.length; route++) if (size[route] > 0) routes.push(this.pictureOf(route));
    return sketchOf(routes, this.state.unplaced);
  }

  restore(sketch: Sketch): void {
    const { state, kept } = this;
    const { size, next, route: routeOf } = state.routes;
    kept.fill(0);
    const missing = sketch.routes.filter(({ visits, key }) => {
      const route = routeOf.values[visits[0]];
      if (route < 0 || this.pictureOf(route).key !== key) return true;
      kept[route] = 1;
      return false;
    });
    for (let route = 0; route < kept.length; route++) {
      if (size.values[route] > 0 && !kept[route])
        state.remove(next.values[state.layout.startOf(route)], size.values[route]);
      state.trail.commit();
    }
    for (const picture of missing) {
      const route = state.emptyRoute(picture.crew);
      if (this.garage.crowded) this.garage.refit(route, picture.vehicle);
      state.fill(route, picture.visits, picture.visits.length);
      state.useLane(route, this.garage.laneFor(route, picture.vehicle));
      this.remember(route, picture);
      state.trail.commit();
    }
  }
}
