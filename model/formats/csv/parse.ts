// One CSV file, with whichever separator it has.
import Papa from "papaparse";
import { leastBy, total } from "../../collections.js";
import { inputError } from "../../errors.js";
import {
  HEADER_SEARCH,
  isFilled,
  MOST_CELLS,
  MOST_COLUMNS,
  MOST_ROWS,
  pastLimit,
  type Row,
  type Sheet,
  textCell,
  tidy,
  tooManyRows,
} from "../workbook/sheet.js";

const SEPARATORS = [",", ";", "\t", "|"];
const SAMPLE = 2 ** 17;
/** The rows of a spreadsheet, which an export may write out although they are empty. */
const MOST_LINES = 2 ** 20 + 1;
/** The parser keeps an error for each misplaced quote. */
const MOST_QUOTES = 4_000_000;

/** The separator that lays bare the most of the expected texts. Counting separators fails on lists and decimal commas. */
function guessSeparator(text: string, expected: (text: string) => boolean): string {
  return leastBy(SEPARATORS, (delimiter) => {
    const { data } = Papa.parse<string[]>(text.slice(0, SAMPLE), {
      delimiter,
      newline: "\n",
      skipEmptyLines: "greedy",
    });
    return -total(data.slice(0, HEADER_SEARCH).flat(), (cell) => Number(cell !== "" && expected(tidy(cell))));
  });
}

/** Counts up to one past a limit. */
function occurrences(text: string, character: string, limit: number): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= limit; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Finds the separator and judges the size, and returns the function that reads the cells. */
export function openCsv(
  content: string,
  label: string,
  expected: (text: string) => boolean,
  count: (label: string, cells: number) => void,
): () => Sheet {
  const declared = /^"?sep=([^\n"])"?[,;\t]*(?=\n)/i.exec(content);
  const text = content.slice(declared?.[0].length);
  const separator = declared?.[1] ?? guessSeparator(text, expected);
  const lines = occurrences(text, "\n", MOST_LINES);
  if (lines > MOST_LINES) throw tooManyRows(label);
  count(label, lines + occurrences(text, separator, MOST_CELLS));
  if (occurrences(text, '"', MOST_QUOTES) > MOST_QUOTES) throw pastLimit(label, "quotation marks", MOST_QUOTES);
  return () => parseCsv(text, label, separator);
}

function parseCsv(text: string, label: string, separator: string): Sheet {
  // The parser only sees an opening quote right after the separator.
  if (text.includes(`${separator} "`)) {
    text = text.replace(/"[^"]*"|([,;|\t]) +(?=")/g, (whole, mark?: string) => (mark === separator ? mark : whole));
  }

  const rows: Row[] = [];
  let number = 0;
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: "\n",
    step({ data, errors }) {
      number++;
      if (errors.length > 0) {
        const remedy = 'Close the quotes at the end of the cell, and write a quote inside them twice ("").';
        throw inputError(`${label}, row ${number}`, "a cell in double quotes does not end properly", remedy);
      }
      if (data.length > MOST_COLUMNS) throw pastLimit(`${label}, row ${number}`, "columns", MOST_COLUMNS);
      const cells = data.map(textCell);
      if (cells.some(isFilled) && rows.push({ number, cells }) > MOST_ROWS) throw tooManyRows(label);
    },
  });
  return { label, rows, separator };
}
