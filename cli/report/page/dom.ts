// The page is built from nodes and never from markup, so users' text cannot become anything but text.

export type Child = Node | string;

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export const note = (text: string): HTMLElement => el("p", { class: "note" }, text);

/** A table whose first cell heads each row. The columns from `figuresFrom` on are aligned to the right. */
export function table(header: readonly string[], rows: readonly Child[][], figuresFrom = Infinity): HTMLElement {
  const align = (k: number): Record<string, string> => (k >= figuresFrom ? { class: "figure" } : {});
  const head = el("tr", {}, ...header.map((text, k) => el("th", { scope: "col", ...align(k) }, text)));
  const body = el("tbody");
  for (const row of rows)
    body.append(
      el("tr", {}, ...row.map((cell, k) => (k ? el("td", align(k), cell) : el("th", { scope: "row" }, cell)))),
    );
  return el("div", { class: "table" }, el("table", {}, el("thead", {}, head), body));
}

/** A legend. Each mark is drawn by the style sheet's class of that name. */
export function legend(entries: Record<string, string | false>): HTMLElement {
  const items = Object.entries(entries).flatMap(([mark, text]) =>
    text ? el("li", {}, el("span", { class: `mark ${mark}` }), text) : [],
  );
  return el("ul", { class: "legend" }, ...items);
}
