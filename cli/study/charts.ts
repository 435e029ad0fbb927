// The figures of a study, drawn to SVG by ECharts with no browser.
import { LineChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendComponent, TitleComponent } from "echarts/components";
import { type EChartsCoreOption, init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { storable } from "../text.js";
import type { Figure } from "./report.js";

use([LineChart, ScatterChart, GridComponent, LegendComponent, TitleComponent, SVGRenderer]);

/** Colours that colour-blind readers tell apart, each with a symbol for print in grey. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const SYMBOLS = ["circle", "triangle", "rect", "diamond", "emptyCircle", "emptyTriangle"];
const DASHES = ["solid", [8, 3], [2, 2], [8, 3, 2, 3]];
const INK = "#1c2430";

export interface Axis {
  name: string;
  /** Without them, the axis is numeric. */
  categories?: readonly string[];
  log?: boolean;
  fromZero?: boolean;
}

export interface Series {
  /** Shown in the legend. */
  name?: string;
  /** On an axis of categories, x is a position. A missing y leaves a gap. */
  points: readonly (readonly [x: number, y: number | undefined])[];
  /** `marks` stand alone, a `line` joins them, a `curve` has none, and `steps` bound what a front dominates. */
  shape: "marks" | "line" | "curve" | "steps" | "whisker";
  /** Picks the colour and symbol. Without it the series is black. */
  style?: number;
  /** It is read on the right-hand axis. */
  right?: boolean;
}

interface Chart extends Omit<Figure, "svg"> {
  subtitle?: string;
  x: Axis;
  y: Axis;
  right?: Axis;
  series: readonly Series[];
}

const tick = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-3
    ? value.toExponential(1)
    : value.toLocaleString("en", { maximumFractionDigits: 4 });

function axisOf({ name, categories, log, fromZero }: Axis, grid: boolean): object {
  const crowded =
    categories && categories.length > 6 && categories.some((label) => label.length * categories.length > 70);
  const labels = categories
    ? { interval: 0, rotate: crowded ? 45 : 0, width: crowded ? 90 : 500 / categories.length, overflow: "truncate" }
    : { formatter: tick, hideOverlap: true };
  return {
    type: categories ? "category" : log ? "log" : "value",
    data: categories?.map(storable),
    scale: !fromZero,
    name: storable(name),
    nameLocation: "middle",
    nameGap: 30,
    nameTextStyle: { color: INK, fontSize: 13 },
    axisLabel: { color: INK, ...labels },
    axisLine: { show: true, onZero: false },
    splitLine: { show: grid && !categories },
  };
}

function seriesOf({ name, points, shape, style, right }: Series, log = false): object {
  const color = style === undefined ? INK : COLOURS[style % COLOURS.length];
  const symbol = shape === "whisker" ? "rect" : SYMBOLS[(style ?? 0) % SYMBOLS.length];
  return {
    name: name && storable(name),
    type: shape === "marks" ? "scatter" : "line",
    data: points.map(([x, y]) => [x, y === undefined || (log && y <= 0) ? "-" : y]),
    yAxisIndex: right ? 1 : 0,
    step: shape === "steps" && "end",
    symbol,
    showSymbol: shape !== "curve",
    showAllSymbol: true,
    symbolSize: shape === "whisker" ? [14, 2] : shape === "steps" ? 3 : points.length > 40 ? 6 : 9,
    itemStyle: { color },
    lineStyle: {
      color,
      width: shape === "steps" ? 1 : 2,
      type: shape === "curve" ? DASHES[(style ?? 0) % DASHES.length] : "solid",
    },
    // All points in one pass, since there are no later frames.
    progressive: 0,
    silent: true,
  };
}

export function draw({ name, title, subtitle = "", x, y, right, series }: Chart): Figure {
  const named = series.flatMap((one) => (one.name ? storable(one.name) : []));
  const marks = series.some((one) => one.shape === "marks");
  const fitted = { color: INK, width: 610, overflow: "truncate" };
  const option: EChartsCoreOption = {
    animation: false,
    backgroundColor: "#fff",
    title: {
      text: storable(title),
      subtext: storable(subtitle),
      top: 6,
      itemGap: 4,
      textStyle: { ...fitted, fontSize: 15 },
      subtextStyle: fitted,
    },
    legend: { show: named.length > 0, data: named, bottom: 4, itemWidth: marks ? 14 : 25, textStyle: { color: INK } },
    grid: { left: 14, right: 24, top: 60, bottom: named.length > 0 ? 40 : 12, outerBoundsMode: "same" },
    xAxis: axisOf(x, true),
    yAxis: [axisOf(y, true), ...(right ? [axisOf(right, false)] : [])],
    series: series.map((one) => seriesOf(one, y.log)),
  };
  const chart = init(null, null, { renderer: "svg", ssr: true, width: 640, height: 420 });
  try {
    chart.setOption(option);
    return { name, title, svg: chart.renderToSVGString() };
  } finally {
    chart.dispose();
  }
}
