import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileError } from "../../model/formats/files.js";
import { formatJson } from "../../model/formats/json.js";
import { requireWritable, writeWhole } from "../../model/formats/write.js";
import { VERSION } from "../../model/version.js";
import { type Job, recordSchema, type RunRecord } from "./job.js";

/** The finished runs of a study, a file each. Processes share it with no locks: each file is written whole, by key. */
export class Store {
  private constructor(private readonly folder: string) {}

  static async open(studyFolder: string): Promise<Store> {
    const folder = join(studyFolder, "runs");
    await mkdir(folder, { recursive: true }).catch((error: unknown) => {
      throw fileError(studyFolder, error, "cannot be written");
    });
    await requireWritable(join(folder, "run.json"));
    return new Store(folder);
  }

  /** The saved record of a job. One that is damaged counts as missing, so the job runs again. */
  async read({ key }: Job): Promise<RunRecord | undefined> {
    try {
      const record = recordSchema.parse(JSON.parse(await readFile(join(this.folder, `${key}.json`), "utf8")));
      return record.key === key ? record : undefined;
    } catch {
      return undefined;
    }
  }

  write({ key, subject, options }: Job, record: RunRecord): Promise<void> {
    const origin = { version: VERSION, instance: subject.name, digest: subject.digest, options };
    return writeWhole(join(this.folder, `${key}.json`), formatJson({ ...origin, ...record }));
  }
}
