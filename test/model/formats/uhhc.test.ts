import { expect, test } from "vitest";
import { parseInstance } from "../../../index.js";
import { refusal } from "../../support/fixtures.js";
import { uhhc } from "./samples.js";

function changed(change: (file: any) => unknown) {
  const file = uhhc();
  change(file);
  return parseInstance(JSON.stringify(file));
}

test("keeps ids, follows the matrix indexes, and lets abilities decide", () => {
  const { travel, caregivers, patients } = changed(() => {});
  expect(travel.places).toEqual(["d", "p1", "p2"]);
  expect(travel.distance!.flat()).toEqual([0, 7, 5, 8, 0, 3, 6, 2, 0]);
  expect(caregivers).toEqual([
    { id: "c1", role: "s1+s2", center: "d", shift: [0, 300] },
    { id: "c2", role: "s2", center: "d" },
  ]);
  expect(patients.flatMap((patient) => patient.visits)).toEqual([
    { id: "p1", day: "d1", roles: ["s1+s2"], duration: 20, window: [10, 70] },
    { id: "p2", day: "d1", roles: ["s1+s2", "s2"], duration: 15 },
  ]);
});

test("a window that is met at the start is kept whole", () => {
  const instance = changed((file) => (file.metadata.time_window_met = "at_service_start"));
  expect(instance.patients[0].visits[0].window).toEqual([10, 90]);
});

test("another arrival point becomes a laboratory, and fractions set the time step", () => {
  const instance = changed((file) => {
    file.terminal_points.push({ id: "e", distance_matrix_index: 1 });
    for (const caregiver of file.caregivers) caregiver.arrival_point = "e";
    file.distances[0][1] = 5.25;
  });
  expect(instance).toMatchObject({ timeStep: 0.25, centers: [{ id: "d", laboratory: { id: "e" } }] });
});

test.each<[string, (file: any) => unknown]>([
  ["synchronised visits", (file) => (file.patients[0].synchronization = { type: "simultaneous" })],
  ["several services", (file) => file.patients[0].required_services.push({ service: "s2" })],
  ["soft time windows", (file) => (file.metadata.cost_components.total_tardiness = 1)],
  ["lunch breaks", (file) => (file.caregivers[0].lunch_break = true)],
  ["the cost term total_waiting_time", (file) => (file.metadata.cost_components.total_waiting_time = 2)],
  ["a weight other than 1", (file) => (file.metadata.cost_components.travel_time = 3)],
  ["optional patients", (file) => (file.patients[1].optional = true)],
  ["the matrix has no row 3", (file) => (file.patients[0].distance_matrix_index = 3)],
  ['"s3" is not declared', (file) => (file.caregivers[1].abilities = ["s3"])],
  ["patients[0].time_windows[0]: the window is too short", (file) => (file.patients[0].time_windows[0].end = 25)],
  ['patients[1].id: "p1" is used twice', (file) => (file.patients[1].id = "p1")],
])("refuses with: %s", (message, change) => {
  expect(refusal(() => changed(change)).message).toContain(message);
});
