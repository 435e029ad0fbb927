import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import { inputError, quote } from "../errors.js";
import type { ReadOptions } from "./source.js";

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const MARKS: [encoding: string, bytes: number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
  ["utf-8", UTF8_MARK],
];

export const startsWith = (bytes: Uint8Array, mark: number[]): boolean => mark.every((byte, k) => bytes[k] === byte);

/** The encoding that the bytes mark, by a byte-order mark or by the zeros of UTF-16. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const marked = MARKS.find(([, mark]) => startsWith(bytes, mark));
  if (marked) return marked[0];
  const head = bytes.subarray(0, 512);
  const zerosAt = (parity: number): number => head.filter((byte, k) => byte === 0 && k % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > head.length / 4 && even < odd / 4) return "utf-16le";
  return even > head.length / 4 && odd < even / 4 ? "utf-16be" : undefined;
}

/** UTF-8 with a stray byte must not be read as a code page, which would garble all its other letters. */
function mostlyUtf8(buffer: Buffer): "utf-8" | undefined {
  const letters = buffer.toString("utf8", 0, 2 ** 20).match(/[^\0-~]/gu) ?? [];
  const broken = letters.filter((letter) => letter === "\uFFFD").length;
  return letters.length > 2 * broken + 1 ? "utf-8" : undefined;
}

const CR = 13;
const LF = 10;

/** UTF-8 as text with \n for every line end, of which CR CR LF is one. `replace` runs out of memory on a hundred million. */
function plainText(marked: Buffer): string {
  // With its byte-order mark, the text would take two bytes for each character.
  const bytes = marked.subarray(startsWith(marked, UTF8_MARK) ? UTF8_MARK.length : 0);
  if (!bytes.includes(CR)) return bytes.toString("utf8");
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte !== CR) plain[length++] = byte;
    else if (bytes[at + (bytes[at + 1] === CR ? 2 : 1)] !== LF) plain[length++] = LF;
  }
  return plain.toString("utf8", 0, length);
}

function decodeAs(buffer: Buffer, encoding: string): string {
  if (encoding === "utf-8") return plainText(buffer);
  // Loaded on demand: most files are UTF-8, and start-up time counts against the time limit.
  const iconv = createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
  const name: string = encoding;
  if (!iconv.encodingExists(encoding)) {
    const remedy = "Use a name such as windows-1250, macintosh or shift_jis.";
    throw inputError("encoding", `${quote(name)} is not known`, remedy);
  }
  const text = iconv.decode(buffer, encoding);
  return text.includes("\r") ? plainText(Buffer.from(text)) : text;
}

/** The line ends between two offsets. A plain loop is the quickest way through a text of nothing else. */
export function lineEndsIn(text: string, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) if (text.charCodeAt(at) === LF) count++;
  return count;
}

/** The line and column of an offset, both from 1. */
export function placeInText(text: string, offset: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  return `line ${1 + lineEndsIn(text, 0, start)}, column ${offset - start + 1}`;
}

function firstLineMatching(text: string, pattern: RegExp): { place: string; word: string } {
  const at = Math.max(0, text.search(pattern));
  const word =
    (/[^\s",;]*$/.exec(text.slice(Math.max(0, at - 20), at))?.[0] ?? "") +
    /^[^\s",;]*/.exec(text.slice(at, at + 20))?.[0];
  return { place: `line ${1 + lineEndsIn(text, 0, at)}`, word };
}

/** The text of a file however it was saved, with no byte-order mark and with \n for every line end. */
export function decodeText(bytes: Uint8Array, { encoding, onWarning }: ReadOptions = {}): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const known = markedEncoding(buffer) ?? (isUtf8(buffer) ? "utf-8" : (encoding ?? mostlyUtf8(buffer)));
  let text = decodeAs(buffer, known ?? "windows-1252").replace(/^\uFEFF+/, "");
  // DOS programs end a file with Ctrl-Z.
  if (text.trimEnd().endsWith("\x1a")) text = text.trimEnd().slice(0, -1);
  if (text.includes("\0")) {
    throw inputError(
      firstLineMatching(text, /\0/).place,
      "there is a NUL character, so this is not a text file",
      "Remove the character, or check that this is the right file.",
    );
  }
  if (known === "utf-8" && !isUtf8(buffer)) {
    const { place, word } = firstLineMatching(text, /\uFFFD/);
    throw inputError(
      place,
      `${quote(word)} is not UTF-8, though the rest of the file is`,
      "Retype it and save the file as UTF-8, or name the file's code page with --encoding.",
    );
  }
  if (known === undefined) {
    const { place, word } = firstLineMatching(text, /[^\t-~]/);
    const remedy = "If that is wrong, name its code page with --encoding, or save it as UTF-8.";
    onWarning?.({
      place,
      cause: `the file is not UTF-8, so it was read as windows-1252, which gives ${quote(word)}`,
      remedy,
    });
  }
  return text;
}
