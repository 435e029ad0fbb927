import { expect, test } from "vitest";
import { hashInstance } from "../../../model/instance/hash.js";
import { fixture } from "../../support/fixtures.js";

const after = (name: string, change: (instance: any) => void) => {
  const instance = fixture(name);
  change(instance);
  return hashInstance(instance) === hashInstance(fixture(name));
};

test.each<[string, (instance: any) => void]>([
  ["a display name", (i) => (i.patients[0].name = "Ada")],
  ["the order of rows", (i) => i.caregivers.reverse()],
  ["a spelt-out default", (i) => (i.caregivers[0].days = ["Tue", "Mon"])],
  ["the notation of a time", (i) => (i.caregivers[0].shift = [480, 960])],
])("%s leaves the hash as it is", (_, change) => expect(after("riverside", change)).toBe(true));

test.each<[string, string, (instance: any) => void]>([
  ["a window", "riverside", (i) => (i.patients[0].visits[0].window[1] = "11:01")],
  ["an address", "riverside", (i) => (i.patients[0].x = 3.001)],
  ["a price", "riverside", (i) => (i.vehicles[0].penalty = 6)],
  ["a matrix cell", "tiny1", (i) => i.travel.time[0][4]++],
])("%s changes it", (_, name, change) => expect(after(name, change)).toBe(false));
