import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { writeTogether, writeWhole } from "../../../model/formats/write.js";
import { read, ROOT, scratch } from "../../support/fixtures.js";

/** Runs code on the built writer in a process of its own, and gives what it printed. */
function inChild(code: string, cwd: string) {
  const script = `
    import { readdirSync } from "node:fs";
    import { requireWritable, writeWhole } from "${pathToFileURL(join(ROOT, "dist/model/formats/write.js"))}";
    ${code}`;
  return spawnSync(process.execPath, ["--input-type=module", "--eval", script], { cwd, encoding: "utf8" }).stdout;
}

test("no file is replaced unless all can be written", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "a.csv"), "old");
  const files = new Map(Object.entries({ "a.csv": "new", "no/such.csv": "new" }));
  await expect(writeTogether(folder, files)).rejects.toThrow(`${folder}: cannot be written`);
  expect([readdirSync(folder), read(folder, "a.csv")]).toEqual([["a.csv"], "old"]);
});

test("a link stays a link, and its file keeps its permissions", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "file"), "old", { mode: 0o600 });
  symlinkSync("file", join(folder, "link"));
  await writeWhole(join(folder, "link"), "new");
  expect(lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  expect([read(folder, "file"), statSync(join(folder, "file")).mode & 0o777]).toEqual(["new", 0o600]);
});

test("a read-only file, and a link into a read-only folder, are refused beforehand", () => {
  const folder = scratch();
  mkdirSync(join(folder, "closed"));
  for (const name of ["kept", "closed/file"]) writeFileSync(join(folder, name), "old");
  symlinkSync("closed/file", join(folder, "link"));
  for (const [name, mode] of Object.entries({ ".": 0o777, kept: 0o444, "closed/file": 0o666, closed: 0o555 }))
    chmodSync(join(folder, name), mode);
  // Permissions do not bind root.
  const said = inChild(
    `if (process.getuid() === 0) process.setuid(65534);
    for (const path of ["free", "kept", "link"])
      console.log(await requireWritable(path).then(() => "writable", (error) => error.faults[0].cause));`,
    folder,
  );
  chmodSync(join(folder, "closed"), 0o755);
  expect(said).toBe("writable\npermission is denied\npermission is denied\n");
});

test("a process that exits in mid-write leaves the old file, and no other", () => {
  const folder = scratch();
  writeFileSync(join(folder, "file"), "old");
  const said = inChild(
    `const watch = () => readdirSync(".").length > 1 ? (console.log("writing"), process.exit()) : setImmediate(watch);
    watch();
    await writeWhole("file", "x".repeat(2 ** 23));
    process.exit();`,
    folder,
  );
  expect([said, readdirSync(folder), read(folder, "file")]).toEqual(["writing\n", ["file"], "old"]);
});
