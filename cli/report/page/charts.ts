/*! This page includes Apache ECharts (Copyright The Apache Software Foundation; Apache License 2.0), with software
 * developed at The Apache Software Foundation, and ZRender (Copyright Baidu Inc.; BSD 3-Clause License). */
import type { EChartsOption, TooltipComponentOption } from "echarts";
import { CustomChart, LineChart, LinesChart, ScatterChart } from "echarts/charts";
import { GridComponent, TooltipComponent } from "echarts/components";
import { type EChartsType, getInstanceByDom, init, use } from "echarts/core";
import { LabelLayout } from "echarts/features";
import { SVGRenderer } from "echarts/renderers";
import { el } from "./dom.js";

use([CustomChart, LineChart, LinesChart, ScatterChart, GridComponent, TooltipComponent, LabelLayout, SVGRenderer]);

/** A colour of the style sheet, which the legends use too. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** A caregiver's colour in every plan. Steps of the golden angle keep neighbours in the list apart. */
export function caregiverColour(caregiver: number): string {
  return `hsl(${Math.round((210 + 137.508 * caregiver) % 360)}, 68%, ${[42, 32, 50][caregiver % 3]}%)`;
}

/** What a point, line or bar carries for its tooltip and for a click. */
interface Item {
  tip?: string[];
  /** The plan or caregiver that a click chooses. */
  pick?: number;
}

export interface Drawing {
  option: EChartsOption;
  width: number;
  height: number;
}

/** The tooltip is a node. A string would be read as markup. */
const TOOLTIP: TooltipComponentOption = {
  confine: true,
  transitionDuration: 0,
  formatter(params) {
    const { tip: [title, ...lines] = [""] } = [params].flat()[0].data as Item;
    return el("div", { class: "tip" }, el("strong", {}, title), ...lines.map((line) => el("div", {}, line)));
  },
};

export const chartBox = (name: string, label: string): HTMLElement =>
  el("div", { class: `chart ${name}`, role: "img", "aria-label": label });

/** Draws in a box, in place of what it held. The first call's `onPick` serves for the life of the box. */
export function draw(box: HTMLElement, { option, width, height }: Drawing, onPick?: (pick: number) => void): void {
  let chart: EChartsType | undefined = getInstanceByDom(box);
  if (!chart) {
    chart = init(box, undefined, { renderer: "svg", width, height });
    chart.on("click", (event) => {
      const { pick } = event.data as Item;
      // Later, so that the chart is not redrawn while it handles the click.
      if (pick !== undefined) setTimeout(() => onPick?.(pick));
    });
  } else if (chart.getWidth() !== width || chart.getHeight() !== height) {
    chart.clear();
    chart.resize({ width, height });
  }
  const textStyle = { fontFamily: getComputedStyle(document.body).fontFamily };
  chart.setOption({ animation: false, textStyle, tooltip: TOOLTIP, ...option }, { notMerge: true });
}

/** A drawing for paper: plain SVG that scales with the page, and leaves no chart behind. */
export function still(name: string, drawing: Drawing): HTMLElement {
  const box = el("div");
  draw(box, drawing);
  const svg = box.querySelector("svg")?.cloneNode(true) as SVGElement;
  getInstanceByDom(box)?.dispose();
  svg.setAttribute("viewBox", `0 0 ${drawing.width} ${drawing.height}`);
  svg.removeAttribute("style");
  return el("div", { class: `still ${name}` }, svg);
}
