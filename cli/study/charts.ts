// Draws figures to SVG with ECharts and no browser. They are as wide as a journal's column, and read in grey.
import { BoxplotChart, LineChart } from "echarts/charts";
import { GridComponent, LegendPlainComponent } from "echarts/components";
import { format, init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { greatest, least } from "../../model/collections.js";
import { storable } from "../text.js";
import type { Axis, Boxes, Figure, Panel, Points } from "./figure.js";
import { legendOf, type Ruler, wrap } from "./fitting.js";

use([BoxplotChart, LineChart, GridComponent, LegendPlainComponent, SVGRenderer]);

/** Text as it may stand in HTML or SVG. */
export const markupText = (text: string): string => format.encodeHTML(storable(text));

// A unit is a quarter of a millimetre, which makes the text about 8 points high.
const UNITS_PER_MM = 4;
const WIDTH = 84 * UNITS_PER_MM;
const HEIGHT = { alone: 230, stacked: 135 };
const LINE = 14;
const KEY_WIDTH = 26;
/** The most that the names of categories take: side by side, and each at the left of a row. */
const CATEGORIES_WIDTH = { across: 260, down: 130 };
const FONT = { fontFamily: "Helvetica, Arial, sans-serif", fontSize: 11, fontWeight: "normal", color: "#000" };

/** All are dark, since in grey it is symbols and dashes that tell series apart. */
const COLOURS = ["#0072b2", "#c44e00", "#007a5a", "#882255", "#7a6400", "#332288", "#444444"];
const PLUS = "path://M4 0h2v4h4v2h-4v4h-2v-4h-4v-2h4z";
const CROSS = "path://M1.4 0L5 3.6 8.6 0 10 1.4 6.4 5 10 8.6 8.6 10 5 6.4 1.4 10 0 8.6 3.6 5 0 1.4z";
/** Hollow symbols have no fill, so that what lies under them still shows. */
const SYMBOLS: [shape: string, hollow?: true][] = [
  ["circle"],
  ["triangle", true],
  ["rect"],
  ["diamond", true],
  [CROSS],
  ["circle", true],
  ["triangle"],
  [PLUS],
  ["rect", true],
];
const DASHES = ["solid", [6, 2], [1.5, 1.5], [6, 2, 1.5, 2], [3, 3]];
const MARKS_ON_CURVE = 5;

/** ECharts knows the widths of Arial's ASCII letters, and takes any other for a square. */
const ruler: Ruler = (text) => format.getTextRect(text, `${FONT.fontSize}px sans-serif`).width;
/** The share by which text is wider in DejaVu Sans, which many Linux systems show in place of Arial. */
const FALLBACK_EXCESS = 0.2;

/** Four significant digits, and every digit of the whole part. */
const rounded = (value: number): number => Number(Math.abs(value) < 1000 ? value.toPrecision(4) : value.toFixed(0));

function tick(value: number): string {
  const extreme = value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e9);
  return extreme
    ? Number(value.toPrecision(6)).toExponential()
    : value.toLocaleString("en", { maximumFractionDigits: 6 });
}

/** A panel as it is set. It is `turned`, with its categories down the left, if their names do not fit side by side. */
interface Setting extends Panel {
  turned: boolean;
  height: number;
}

function settingOf(panel: Panel, height: number): Setting {
  const names = (panel.x.categories ?? []).map(storable);
  const turned = names.length * (greatest(names, ruler) + 4) > CATEGORIES_WIDTH.across;
  const lines = names.map((name) => wrap(name, turned ? CATEGORIES_WIDTH.down : Infinity, ruler));
  const x = { ...panel.x, categories: panel.x.categories && lines.map((own) => own.join("\n")) };
  const rows = names.length * (8 + LINE * greatest(lines, (own) => own.length));
  return { ...panel, x, turned, height: turned ? rows + (panel.right ? 90 : 50) : height };
}

function axisOf({ name, categories, ticks, log, spans = [] }: Axis, side: "x" | "y", grid = true): object {
  const common = {
    name: wrap(storable(name), side === "x" ? WIDTH / 2 : HEIGHT.alone - 50, ruler).join("\n"),
    nameLocation: "middle",
    nameGap: 22,
    nameTextStyle: FONT,
    axisLine: { show: true, onZero: false, lineStyle: { color: FONT.color, width: 0.8 } },
    axisTick: { show: true, length: 3, customValues: ticks, alignWithLabel: true },
    splitLine: { show: grid && !categories, lineStyle: { color: "#ddd", width: 0.5 } },
  };
  if (categories) {
    const axisLabel = { ...FONT, interval: 0, lineHeight: LINE - 1, margin: 6 };
    return {
      ...common,
      type: "category",
      data: categories,
      axisLabel,
      ...(side === "y" && { name: "", inverse: true }),
    };
  }
  const ends = (values: readonly number[]): number[] => [least, greatest].map((end) => end(values, (value) => value));
  const [low, high] = ends(ticks ?? spans);
  const room = 0.06 * (high - low || Math.abs(high) || 1);
  return {
    ...common,
    type: log ? "log" : "value",
    scale: true,
    ...(ticks ? { min: low - room, max: high + room } : spans.length > 0 && { dataMin: low, dataMax: high }),
    axisLabel: {
      ...FONT,
      formatter: (value: number) => tick(ticks ? rounded(value) : value),
      customValues: ticks,
      hideOverlap: true,
      textMargin: [0, 2],
      margin: 6,
    },
  };
}

function pointsOf({ points, shape, style }: Points, { turned, y: { log } }: Setting): object {
  const plain = style === undefined;
  const color = plain ? (shape === "steps" ? "#999" : FONT.color) : COLOURS[style % COLOURS.length];
  const sparse = shape === "curve" || shape === "steps";
  const every = Math.ceil(points.length / MARKS_ON_CURVE);
  const [symbol, hollow] =
    shape === "whisker" ? ["rect"] : plain && sparse ? ["none"] : SYMBOLS[(style ?? 0) % SYMBOLS.length];
  const size = (shape === "marks" && points.length > 30 ? 4 : 5.5) * (hollow ? 1.3 : 1);
  const cap = turned ? [1, 9] : [9, 1];
  return {
    type: "line",
    data: points.map(([x, y], k) => {
      const value = [x, y === undefined || (log && y <= 0) ? "-" : y];
      // Curves that run together get their marks at different places.
      const bare = sparse && k % every !== (style ?? 0) % every;
      return { value: turned ? value.reverse() : value, ...(bare && { symbol: "none" }) };
    }),
    step: shape === "steps" && "end",
    symbol,
    showAllSymbol: true,
    symbolSize: shape === "whisker" ? cap : size,
    itemStyle: hollow
      ? { color: "none", borderColor: color, borderWidth: 1 }
      : { color, opacity: symbol === "none" ? 0 : 1 },
    z: plain ? 2 : 3,
    lineStyle: {
      color,
      width: shape === "marks" ? 0 : plain && sparse ? 2.5 : 1,
      type: plain || shape === "whisker" ? "solid" : DASHES[style % DASHES.length],
    },
  };
}

function boxesOf({ boxes }: Boxes, { turned }: Setting): object {
  return {
    type: "boxplot",
    layout: turned ? "vertical" : "horizontal",
    data: boxes.map((box) => box ?? []),
    boxWidth: [10, 24],
    itemStyle: { color: "#ddd", borderColor: FONT.color, borderWidth: 1 },
  };
}

/** The parts of a chart's option, each a list to which every panel adds. */
type Parts = Record<"grid" | "xAxis" | "yAxis" | "series", object[]>;

/** Adds a panel below `top`, and returns where it ends. */
function addPanel(parts: Parts, panel: Setting, top: number, legendKey: (name?: string) => string | undefined): number {
  const { turned, height } = panel;
  const names = turned ? (panel.x.categories ?? []).flatMap((name) => name.split("\n")) : [];
  const box = {
    left: 4 + FALLBACK_EXCESS * Math.max(0, ...names.map(ruler)),
    right: 6,
    top: top + 4,
    height: height - 8,
  };
  const gridIndex = parts.grid.push({ ...box, outerBoundsMode: "same", outerBoundsContain: "all" }) - 1;
  const splitNumber = height < HEIGHT.alone && !turned ? 3 : 5;
  const add = (axis: Axis, side: "x" | "y", grid?: boolean): object => ({
    [`${side}AxisIndex`]: parts[`${side}Axis`].push({ ...axisOf(axis, side, grid), gridIndex, splitNumber }) - 1,
  });
  const [across, up] = turned ? (["y", "x"] as const) : (["x", "y"] as const);
  const [x, y, right] = [add(panel.x, across), add(panel.y, up), panel.right && add(panel.right, up, false)];
  for (const one of panel.series)
    parts.series.push({
      ...x,
      ...(one.shape === "boxes"
        ? { ...y, ...boxesOf(one, panel) }
        : { ...(one.right ? right : y), ...pointsOf(one, panel) }),
      name: legendKey(one.name),
      // All points in one pass, since there are no later frames.
      progressive: 0,
      silent: true,
    });
  return top + height;
}

/** Gives the picture its size on paper. Programs that convert SVG often ignore `dominant-baseline`, but not `dy`. */
function finished(svg: string, height: number, caption: string): string {
  const size = `width="${WIDTH / UNITS_PER_MM}mm" height="${height / UNITS_PER_MM}mm" viewBox="0 0 ${WIDTH} ${height}"`;
  return svg
    .replace(
      /^<svg[^>]*>/,
      () => `<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n<desc>${markupText(caption)}</desc>`,
    )
    .replaceAll('<text dominant-baseline="central"', '<text dy="0.35em"');
}

export function draw({ caption, panels }: Figure): string {
  const names = [...new Set(panels.flatMap(({ series }) => series.flatMap((one) => one.name ?? [])))];
  const legendKey = (name?: string): string | undefined => name && `#${names.indexOf(name)}`;
  const parts: Parts = { grid: [], xAxis: [], yAxis: [], series: [] };
  const panelHeight = panels.length > 1 ? HEIGHT.stacked : HEIGHT.alone;
  const bottom = panels.reduce((top, panel) => addPanel(parts, settingOf(panel, panelHeight), top, legendKey), 2);

  // ECharts keeps no room for a legend that takes several rows, so each entry is a legend with a place of its own.
  const entries = legendOf(names.map(storable), WIDTH, KEY_WIDTH + 14, ruler);
  const legend = entries.map(({ lines, left, row }, k) => ({
    data: [legendKey(names[k])],
    formatter: () => lines.join("\n"),
    left: left + 4,
    top: bottom + LINE * row,
    padding: 0,
    itemWidth: KEY_WIDTH,
    itemHeight: 8,
    itemStyle: { borderWidth: "inherit" },
    textStyle: FONT,
  }));
  const height = bottom + 2 + LINE * Math.max(0, ...entries.map(({ lines, row }) => row + lines.length));
  const chart = init(null, null, { renderer: "svg", ssr: true, width: WIDTH, height });
  try {
    chart.setOption({ animation: false, backgroundColor: "#fff", ...parts, legend });
    return finished(chart.renderToSVGString(), height, caption);
  } finally {
    chart.dispose();
  }
}
