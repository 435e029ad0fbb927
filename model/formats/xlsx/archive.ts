// The zip archive around a workbook.
import { posix } from "node:path";
import { TextDecoder } from "node:util";
import zlib from "node:zlib";
import yauzl from "yauzl";
import { InputError, inputError, messageOf } from "../../errors.js";
import { MAX } from "../../instance/schema.js";
import { markedEncoding } from "../text.js";
import { damaged, decodeEntities, walkXml, type Xml } from "./xml.js";

const MOST_PARTS = 10_000;
const PIECE = 2 ** 16;

export interface Archive {
  has(name: string): boolean;
  xml(name: string): Xml;
}

const asDamage = (error: unknown): InputError => (error instanceof InputError ? error : damaged(messageOf(error)));

/** Unpacks only as far as its reader goes, so that a refusal need not wait for the rest. */
async function* unpack(zip: yauzl.ZipFile, name: string, entry: yauzl.Entry | undefined): Xml {
  if (!entry) throw damaged(`no part ${name}`);
  // Node.js has this function from 20.15 on.
  const checked = "crc32" in zlib;
  let [checksum, decoder] = [0, undefined as TextDecoder | undefined];
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      if (checked) checksum = zlib.crc32(chunk, checksum);
      decoder ??= new TextDecoder(markedEncoding(chunk), { fatal: true });
      for (let at = 0; at < chunk.length; at += PIECE)
        yield decoder.decode(chunk.subarray(at, at + PIECE), { stream: true });
    }
  } catch (error) {
    throw asDamage(error);
  }
  if (checked && checksum !== entry.crc32) throw damaged(`wrong checksum of ${name}`);
}

/** The declared sizes are judged before anything is unpacked, and yauzl stops a part that outgrows its own. */
export async function openArchive(bytes: Buffer): Promise<Archive> {
  try {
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
    return {
      has: (name) => entries.has(name.toLowerCase()),
      xml: (name) => unpack(zip, name, entries.get(name.toLowerCase())),
    };
  } catch (error) {
    throw asDamage(error);
  }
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
  await walkXml(archive.xml(name), {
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
