import { InvalidArgumentError } from "commander";

/** A decimal number, such as `8` or `1e6`. */
export function numberArgument(text: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) || !Number.isFinite(Number(text))) {
    throw new InvalidArgumentError(`"${text}" is not a number.`);
  }
  return Number(text);
}

/** Numbers between commas, such as `8,16,32`. */
export function numbersArgument(text: string): number[] {
  return text.split(",").map(numberArgument);
}

/** The closing section of a command's help. */
export function example(...lines: string[]): string {
  return `\nExample:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export const modelHelp =
  "such as bond:circle:15, bond:box:1, site:square, bond:kagome, bond:cell.json, disks or sticks";

export const decimalHelp = "the decimal mark, . or , if a cell such as 1,024 is ambiguous";
