// Numbers, names and tables as people read them.

/** A figure with at most this many decimals, or a dash if there is none. */
export function figure(value: number | undefined, decimals = 2): string {
  if (value === undefined || Number.isNaN(value)) return "-";
  return Number.isFinite(value) ? String(Number(value.toFixed(decimals))) : "unbounded";
}

/** A figure with exactly this many decimals, for a column. */
export function fixed(value: number | undefined, decimals: number): string {
  if (value === undefined || !Number.isFinite(value)) return figure(value);
  // Rounded first, so that noise below zero does not show as -0.00.
  return Number(value.toFixed(decimals)).toFixed(decimals);
}

export function percent(fraction: number | undefined): string {
  return fraction !== undefined && Number.isFinite(fraction) ? `${fixed(100 * fraction, 2)}%` : figure(fraction);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 100) return `${whole} s`;
  return whole < 6000 ? `${Math.floor(whole / 60)} min ${whole % 60} s` : `${figure(whole / 3600, 1)} h`;
}

/** Aligned columns. One that holds only figures is aligned to the right. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const lines = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => lines.reduce((width, line) => Math.max(width, line[column].length), 0));
  const numeric = header.map((_, column) => lines.slice(1).every((line) => /^[-+\d./%e ]*$/.test(line[column])));
  const pad = (cell: string, column: number): string =>
    numeric[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return lines.map((line) => line.map(pad).join("  ").trimEnd()).join("\n");
}

/** A display name with its id, since names need not be unique. */
export function labelOf({ id, name }: { id: string; name?: string }): string {
  return name && name !== id ? `${name} (${id})` : id;
}

/** Users' text without the characters that XML and iCalendar cannot hold. Tabs and line breaks stay. */
export function storable(text: string): string {
  return text.replace(/\r\n?/g, "\n").replace(/[^\P{Cc}\t\n]|[\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}
