import { Parser } from "saxen";
import { inputError, type InputError, quote } from "../../errors.js";

const DEEPEST = 64;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function damaged(detail: string): InputError {
  const remedy = "Open it in a spreadsheet program, and save it again as .xlsx.";
  return inputError("", `the workbook is damaged (${quote(detail)})`, remedy);
}

/** The parser's own decoder breaks characters beyond 16 bits, such as emoji. */
export function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-fA-F]{1,6}|\d{1,7})|(amp|lt|gt|quot|apos));/g, (whole, code?: string, name = "") => {
    const point = Number(`0${code}`);
    return code === undefined ? ENTITIES[name as string] : point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}

export interface XmlHandlers {
  open?(name: string, attributes: () => Record<string, string | undefined>, parent: string | undefined): void;
  close?(name: string): void;
  /** `path` holds the names of the open elements. The text still has its entities. */
  text?(text: string, path: readonly string[]): void;
}

/** Walks an XML document without building it. Names come without their prefix, which differs between writers. */
export function walkXml(xml: string, handlers: XmlHandlers): void {
  const path: string[] = [];
  new Parser()
    .on("openTag", (tag, attributes) => {
      const name = tag.slice(tag.indexOf(":") + 1);
      handlers.open?.(name, attributes, path[path.length - 1]);
      if (path.push(name) > DEEPEST) throw damaged(`nesting deeper than the limit of ${DEEPEST} levels`);
    })
    .on("closeTag", () => {
      const name = path.pop() ?? "";
      handlers.close?.(name);
    })
    .on("text", (text) => handlers.text?.(text, path))
    .on("cdata", (text) => handlers.text?.(text.replaceAll("&", "&amp;"), path))
    .on("error", (error) => {
      throw damaged(error.message);
    })
    .parse(xml);
}
