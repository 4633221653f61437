import { pixelsPerPoint } from "../text/typeset.js";
import type { PlotlyObject } from "./figure.js";

const points = (size: number): number => Math.ceil(size * pixelsPerPoint * 100) / 100;

/** Text with scripts is set at the larger size, so that its 8 pt scripts still look like scripts. */
export const fontSize = { label: points(10), small: points(9) };
export const sizeFor = (texts: readonly string[]): number =>
  texts.some((text) => /<su[bp]>|\$/.test(text)) ? fontSize.label : fontSize.small;

export const baseFont: PlotlyObject = {
  family: "STIX Two Text, Times New Roman, Times, serif",
  size: fontSize.label,
  color: "black",
};

// Okabe and Ito's colours for colour-blind readers, less the yellow. Markers and dashes tell series apart in greyscale.
const colors = ["#000000", "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];
const markers = [
  ["circle", "square", "triangle-up", "diamond", "triangle-down"],
  ["star", "cross", "triangle-left", "x", "triangle-right"],
].flatMap((shapes) => [...shapes, ...shapes]);
const dashes = ["solid", "6px,3px", "1.5px,2px", "7px,2px,1.5px,2px", "11px,3px", "6px,2px,1.5px,2px,1.5px,2px"];

export const colorAt = (index: number): string => colors[index % colors.length];
export const dashAt = (index: number): string => dashes[index % dashes.length];

/** Open and filled by turns, which makes twenty different markers. */
export function markerAt(index: number, color: string, symbol = markers[index % markers.length]): PlotlyObject {
  const isOpen = index % 2 === 0;
  const size = /triangle|star|cross|^x/.test(symbol) ? 6 : symbol === "circle" ? 5.5 : 5;
  return { symbol, size, color: isOpen ? "white" : color, line: { color, width: 0.9 } };
}

/** A six-digit hex colour mixed with white. Solid tints print more reliably than transparency. */
export function tint(color: string, strength: number): string {
  const channels = (color.slice(1).match(/../g) ?? []).map((hex) => Number.parseInt(hex, 16));
  return `rgb(${channels.map((channel) => Math.round(255 - (255 - channel) * strength)).join(",")})`;
}

export const referenceColor = "#555555";

export const framedAxis = (): PlotlyObject => ({
  showline: true,
  linecolor: "black",
  linewidth: 1,
  mirror: "ticks",
  ticks: "inside",
  ticklen: 4,
  tickcolor: "black",
  tickangle: 0,
  ticklabelstandoff: 3,
  ticklabeloverflow: "allow",
  showgrid: false,
  zeroline: false,
  automargin: true,
  hoverformat: ".10~g",
});
