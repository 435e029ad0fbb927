// The zip archive around a workbook.
import { buffer } from "node:stream/consumers";
import { posix } from "node:path";
import zlib from "node:zlib";
import yauzl from "yauzl";
import { InputError, inputError, messageOf } from "../../errors.js";
import { MAX } from "../../instance/schema.js";
import { decodeText } from "../text.js";
import { damaged, decodeEntities, walkXml } from "./xml.js";

const MOST_PARTS = 10_000;

export interface Archive {
  has(name: string): boolean;
  text(name: string): Promise<string>;
}

async function unpacking<T>(action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(messageOf(error));
  }
}

/** The declared sizes are judged before anything is unpacked, and yauzl stops a part that outgrows its own. */
export function openArchive(bytes: Buffer): Promise<Archive> {
  return unpacking(async () => {
    const zip = await yauzl.fromBufferPromise(bytes);
    if (zip.entryCount > MOST_PARTS) throw damaged(`more parts than the limit of ${MOST_PARTS}`);
    const entries = new Map<string, yauzl.Entry>();
    let size = 0;
    for await (const entry of zip.eachEntry()) {
      entries.set(entry.fileName.toLowerCase(), entry);
      if ((size += entry.uncompressedSize) <= MAX.bytes) continue;
      const cause = `the workbook unpacks to more than the limit of ${MAX.bytes / 2 ** 20} MB`;
      throw inputError("", cause, "Remove sheets and pictures that are not needed, or split the instance.");
    }
    const text = async (name: string): Promise<string> => {
      const entry = entries.get(name.toLowerCase());
      if (!entry) throw damaged(`no part ${name}`);
      const content = await buffer(await zip.openReadStreamPromise(entry));
      // Node.js has the function from 20.15 on.
      if ("crc32" in zlib && zlib.crc32(content) !== entry.crc32) throw damaged(`wrong checksum of ${name}`);
      return decodeText(content);
    };
    return { has: (name) => entries.has(name.toLowerCase()), text: (name) => unpacking(() => text(name)) };
  });
}

export interface Link {
  id: string;
  /** The last word of its type, such as `worksheet`. */
  type: string;
  part: string;
}

/** The parts that a part refers to. The archive as a whole has the name "". */
export async function linksOf(archive: Archive, part: string): Promise<Link[]> {
  const folder = posix.dirname(part);
  const name = posix.join(folder, "_rels", `${posix.basename(part)}.rels`);
  const links: Link[] = [];
  if (!archive.has(name)) return links;
  walkXml(await archive.text(name), {
    open(element, attributes) {
      if (element !== "Relationship") return;
      const { Id = "", Type = "", Target = "" } = attributes();
      const target = posix.resolve("/", folder, decodeEntities(Target)).slice(1);
      if (links.push({ id: Id, type: posix.basename(Type), part: target }) > MOST_PARTS)
        throw damaged("too many links");
    },
  });
  return links;
}
