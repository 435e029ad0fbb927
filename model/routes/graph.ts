import { stayOf, workOf } from "../instance/entities.js";
import { distanceBetween } from "../instance/travel.js";
import { reachOf, usableLegs } from "../milp/usable-legs.js";
import type { Crew } from "../plan/crews.js";
import type { Problem } from "../problem.js";
import { mayVisit, totalsFit } from "../rules/limits.js";
import type { Master } from "./master.js";

interface Edge {
  to: Node;
  ticks: number;
  distance: number;
}

/** A visit as one crew with one vehicle meets it, or the start of its routes. */
export interface Node {
  /** Its position in the graph, and its visit. Both are −1 for the start. */
  index: number;
  visit: number;
  open: number;
  /** The latest start from which a route can still get home. */
  latest: number;
  work: number;
  stay: number;
  load: number;
  edges: Edge[];
  /** The leg to the route's end, if a route can end here. */
  home?: Omit<Edge, "to">;
}

/** The routes of one crew with one vehicle type are the feasible paths through this graph. */
export interface RouteGraph {
  crew: Crew;
  vehicle: number;
  start: Node;
  nodes: Node[];
}

/** A route under way, as it leaves `node`. */
export interface Label {
  node: Node;
  depart: number;
  travel: number;
  distance: number;
  work: number;
  stays: number;
  load: number;
  parent?: Label;
}

/** The graphs of a crew, one for each vehicle type that it can use. */
export function graphsOf(master: Master, crew: Crew): RouteGraph[] {
  const { problem } = master;
  const { limits, travel } = problem;
  const [caregiver] = crew.members;
  const visits = problem.visits.filter(
    (visit) => visit.day.index === crew.day && mayVisit(limits, caregiver, visit) && master.serves(crew, visit.index),
  );
  return limits.vehicles[caregiver.role].flatMap((vehicle) => {
    const { latest } = reachOf(problem, caregiver, vehicle, visits);
    const start: Node = { index: -1, visit: -1, open: 0, latest: Infinity, work: 0, stay: 0, load: 0, edges: [] };
    const nodes = visits.map((visit, index): Node => {
      const [work, stay] = [workOf(visit, caregiver), stayOf(visit, caregiver)];
      return {
        index,
        visit: visit.index,
        open: limits.open[visit.index],
        latest: latest[index],
        work,
        stay,
        load: visit.load,
        edges: [],
      };
    });
    const nodeOf = new Map(visits.map((visit, k) => [visit, nodes[k]]));
    for (const { from, to, ticks } of usableLegs(problem, caregiver, vehicle, visits)) {
      const distance = distanceBetween(
        travel,
        from?.patient.place ?? caregiver.center.start,
        to?.patient.place ?? caregiver.center.end,
      );
      const [origin, target] = [(from && nodeOf.get(from)) ?? start, to && nodeOf.get(to)];
      if (target) origin.edges.push({ to: target, ticks, distance });
      else origin.home = { ticks, distance };
    }
    return start.edges.length > 0 ? { crew, vehicle, start, nodes } : [];
  });
}

export function firstLabel({ limits }: Problem, { crew, start }: RouteGraph): Label {
  return {
    node: start,
    depart: limits.leave[crew.members[0].index],
    travel: 0,
    distance: 0,
    work: 0,
    stays: 0,
    load: 0,
    parent: undefined,
  };
}

/** The label after one more visit, unless that breaks a limit. It does not ask whether the visit is new to the route. */
export function extend(
  { limits }: Problem,
  graph: RouteGraph,
  label: Label,
  { to, ticks, distance }: Edge,
): Label | undefined {
  const start = Math.max(label.depart + ticks, to.open);
  if (start > to.latest) return undefined;
  const travel = label.travel + ticks;
  const work = label.work + to.work;
  const stays = label.stays + to.stay;
  const load = label.load + to.load;
  if (!totalsFit(limits, graph.crew.members[0].index, graph.vehicle, work, travel + stays, load)) return undefined;
  return {
    node: to,
    depart: start + to.stay,
    travel,
    distance: label.distance + distance,
    work,
    stays,
    load,
    parent: label,
  };
}

/** The leg home, if the route can end after this label. */
export function wayHome({ limits }: Problem, graph: RouteGraph, label: Label): Node["home"] {
  const { home } = label.node;
  const caregiver = graph.crew.members[0].index;
  if (!home || label.depart + home.ticks > limits.back[caregiver]) return undefined;
  return totalsFit(limits, caregiver, graph.vehicle, label.work, label.travel + home.ticks + label.stays, label.load)
    ? home
    : undefined;
}

export function visitsOf(label: Label): number[] {
  const visits: number[] = [];
  for (let step = label; step.parent; step = step.parent) visits.push(step.node.visit);
  return visits.reverse();
}
