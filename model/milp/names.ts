import type { Index } from "./milp.js";

/** CBC's LP reader takes names of up to 100 characters. This leaves room for a suffix. */
const LONGEST_NAME = 90;
const LONGEST_ID = 24;
/** Words that LP readers take for the start of a section, a bound or an exponent. */
const RESERVED =
  /^(\d|\.|e(\d|e|$)|(min|max)(imi[sz]e|imum)?$|(s\.?t\.?|subject|such|bounds?|free|inf|infinity|end|sos|semis?)$|(gen|general|int|integer)s?$|bin(ary|aries)?$|$)/i;

function legal(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^A-Za-z0-9_]+/g, ".");
}

/** A readable name such as `c16_p1.1_p2.1`, in the characters that every LP and MPS reader takes. */
export function labelOf(name: string, index: Index): string {
  const ids = index.map((id) => (id === null ? "base" : legal(id).slice(0, LONGEST_ID)));
  const label = [legal(name), ...ids].join("_");
  return (RESERVED.test(label) ? `x_${label}` : label).slice(0, LONGEST_NAME);
}

/** Makes labels unique: a repeated one gets `#2`, `#3` and so on, which no label contains. */
export function uniqueNames(labels: readonly string[]): string[] {
  const uses = new Map<string, number>();
  return labels.map((label) => {
    const use = (uses.get(label) ?? 0) + 1;
    uses.set(label, use);
    return use === 1 ? label : `${label}#${use}`;
  });
}
