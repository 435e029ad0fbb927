// Opens an .xlsx workbook. It is read as a stream of tags, since a tree of a large sheet would not fit in memory.
import { inputError } from "../../errors.js";
import { cellCounter, pastLimit, type SheetSource } from "../workbook/sheet.js";
import { linksOf, openArchive } from "./archive.js";
import { type Book, readRows, readStrings } from "./cells.js";
import { readFormats } from "./styles.js";
import { damaged, decodeEntities, walkXml } from "./xml.js";

const MOST_SHEETS = 1000;

const isOn = (flag?: string): boolean => flag === "1" || flag === "true";

export async function xlsxSheets(bytes: Buffer): Promise<SheetSource[]> {
  const archive = await openArchive(bytes);
  const main = (await linksOf(archive, "")).find(({ type }) => type === "officeDocument")?.part;
  const links = main?.endsWith(".xml") ? await linksOf(archive, main) : [];
  if (!main || !links.some(({ type }) => type === "worksheet")) {
    const remedy = "Save it as an Excel workbook (.xlsx). If it is a zip of CSV files, unpack it and give the folder.";
    throw inputError("", "this archive is not an .xlsx workbook", remedy);
  }

  const sheets: { name: string; id?: string }[] = [];
  let [from1904, uncalculated] = [false, false];
  await walkXml(archive.xml(main), {
    open(element, attributes) {
      if (element === "workbookPr") from1904 ||= isOn(attributes().date1904);
      if (element === "calcPr") uncalculated = isOn(attributes().fullCalcOnLoad);
      if (element !== "sheet") return;
      const { name = "", ...others } = attributes();
      const id = Object.entries(others).find(([key]) => key.endsWith(":id"))?.[1];
      if (sheets.push({ name: decodeEntities(name.slice(0, 200)), id }) > MOST_SHEETS)
        throw pastLimit("", "sheets", MOST_SHEETS);
    },
  });

  const [strings, styles] = ["sharedStrings", "styles"].map((kind) => links.find(({ type }) => type === kind)?.part);
  const book: Book = {
    strings: strings && archive.has(strings) ? await readStrings(archive.xml(strings)) : [],
    formats: styles ? await readFormats(archive.xml(styles), from1904) : [],
    uncalculated,
    count: cellCounter(),
  };
  return sheets.map(({ name, id }) => {
    const label = `sheet ${name}`;
    const load: SheetSource["load"] = async () => {
      const part = links.find((link) => link.id === id)?.part;
      if (!part) throw damaged(`no part for the ${label}`);
      return { label, rows: await readRows(archive.xml(part), label, book) };
    };
    return { name, label, load };
  });
}
