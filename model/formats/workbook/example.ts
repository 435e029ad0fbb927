import { type Instance, INSTANCE_FORMAT, type InstancePatient, type InstanceVisit } from "../../instance/schema.js";

type Care = [days: string[], name: string, roles: string[], duration: number, more?: Partial<InstanceVisit>];

function patient(id: string, name: string, lat: number, lon: number, ...care: Care[]): InstancePatient {
  const visits = care.flatMap(([days, name, roles, duration, more]) =>
    days.map((day) => ({ id: `${id}-${day}`, name, day, roles, duration, ...more })),
  );
  return { id, name, lat, lon, visits };
}

/** A small invented week to start from. The car is fast and the bicycle cheap, so there is a trade-off to see. */
export function exampleInstance(): Instance {
  const [nurse, either] = [["nurse"], ["nurse", "doctor"]];
  return {
    format: INSTANCE_FORMAT,
    name: "Example week",
    days: ["Mon", "Tue", "Wed"],
    travel: { metric: "haversine" },
    centers: [{ id: "office", name: "Main office", lat: 52.09, lon: 5.11 }],
    vehicles: [
      { id: "car", name: "Pool car", speed: 35, costPerDistance: 0.5, maxDistance: 40, penalty: 0.3, count: 2 },
      { id: "bike", name: "Bicycle", speed: 15, costPerDistance: 0.05, maxTourTime: 300, roles: nurse },
    ],
    caregivers: [
      { id: "ana", name: "Ana Silva", role: "nurse", center: "office", shift: ["08:00", "16:00"], maxWork: 360 },
      {
        id: "ben",
        name: "Ben Okafor",
        role: "nurse",
        center: "office",
        days: ["Mon", "Wed"],
        shift: ["08:00", "13:00"],
      },
      { id: "chen", name: "Dr Chen", role: "doctor", center: "office", days: ["Tue"], shift: ["09:00", "17:00"] },
    ],
    patients: [
      patient("p1", "Mrs Alder", 52.11, 5.08, [
        ["Mon", "Tue", "Wed"],
        "Insulin",
        nurse,
        15,
        { window: ["08:30", "09:30"] },
      ]),
      patient("p2", "Mr Birch", 52.07, 5.14, [["Mon", "Wed"], "Wound care", nurse, 40, { window: ["09:00", "12:00"] }]),
      {
        ...patient("p3", "Ms Cedar", 52.12, 5.15, [["Tue"], "Check-up", either, 30, { durations: { doctor: 20 } }]),
        minVisits: { doctor: 1 },
      },
      patient("p4", "Mr Elm", 52.06, 5.07, [["Mon"], "Blood sample", nurse, 20, { window: ["13:00", "15:00"] }]),
      patient("p5", "Mrs Fir", 52.1, 5.17, [["Tue", "Wed"], "Medication", either, 25]),
    ],
  };
}
