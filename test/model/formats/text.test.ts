import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { type Fault, parseInstance } from "../../../index.js";
import { fixture, refusal } from "../../support/fixtures.js";
import { brief, SOLOMON, uhhc, VRPLIB } from "./samples.js";

const json = (name: string) => JSON.stringify({ ...fixture("riverside"), name }, null, 1);

describe.each([
  ["JSON", json("Zoë")],
  ["Solomon", SOLOMON.replace("TOY", "Zoë")],
  ["VRPLIB", VRPLIB.replace("TOY", "Zoë")],
  ["UHHC", JSON.stringify(uhhc(), null, 1).replace("toy", "Zoë")],
])("%s", (_, text) => {
  test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "windows-1252"])(
    "reads the same in %s with any line end",
    (encoding) => {
      const clean = parseInstance(text);
      expect(clean.name).toBe("Zoë");
      for (const end of ["\n", "\r\n", "\r", "\r\r\n"]) {
        for (const addBOM of encoding === "utf-32le" ? [true] : [true, false]) {
          expect(parseInstance(iconv.encode(text.replaceAll("\n", end), encoding, { addBOM }))).toEqual(clean);
        }
      }
    },
  );
});

test("a guessed code page is told, and a named one is used", () => {
  const bytes = iconv.encode(json("Łódź"), "windows-1250");
  const warnings: Fault[] = [];
  parseInstance(bytes, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings.map(brief)).toEqual([expect.stringMatching(/^line 3: .*windows-1252/)]);
  expect(parseInstance(bytes, { encoding: "windows-1250" }).name).toBe("Łódź");
  expect(refusal(() => parseInstance(bytes, { encoding: "klingon" })).message).toContain('"klingon" is not known');
});

test("one stray byte does not turn UTF-8 into a code page", () => {
  const bytes = Buffer.from(json("Zoë Müller Ångström ?"));
  bytes[bytes.indexOf("?")] = 0xe9;
  expect(refusal(() => parseInstance(bytes)).message).toMatch(/^line 3: .* is not UTF-8/);
});

test.each([
  ["", "the file is empty"],
  ["Dear planner", "the format is not recognised"],
  ["id,x,y\np1,2,3", "Give the folder"],
  ['{\n"name": "a\0"}', "line 2: there is a NUL"],
  [Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0]), "old .xls workbook"],
  ['{"format": "hhc-result/1"}', "this is a result"],
])("says what is wrong with %j", (content, message) => {
  expect(refusal(() => parseInstance(content)).message).toContain(message);
});
