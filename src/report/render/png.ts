// A figure has a few inks and their blends with white, so a palette holds it in a third of the bytes of true colour.
import { crc32, deflateSync } from "node:zlib";

function chunk(type: string, content: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type, "latin1"), content]);
  return Buffer.concat([words(content.length), body, words(crc32(body))]);
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}

const channels = (color: number): number[] => [color >> 16, (color >> 8) & 255, color & 255];

function distance(a: number, b: number): number {
  return ((a >> 16) - (b >> 16)) ** 2 + (((a >> 8) & 255) - ((b >> 8) & 255)) ** 2 + ((a & 255) - (b & 255)) ** 2;
}

/** Adds the colour that is worst served, for its count, until the palette is full. Gives each colour's nearest entry. */
function choosePalette(counts: ReadonlyMap<number, number>): { palette: number[]; entryOf: Map<number, number> } {
  const colors = [...counts].map(([color, count]) => ({ color, weight: Math.sqrt(count), miss: 2 ** 18, entry: 0 }));
  const palette: number[] = [];
  while (palette.length < Math.min(256, colors.length)) {
    const worst = colors.reduce((a, b) => (b.miss * b.weight > a.miss * a.weight ? b : a));
    palette.push(worst.color);
    for (const candidate of colors) {
      const miss = distance(candidate.color, worst.color);
      if (miss < candidate.miss) Object.assign(candidate, { miss, entry: palette.length - 1 });
    }
  }
  return { palette, entryOf: new Map(colors.map(({ color, entry }) => [color, entry])) };
}

/** Encodes opaque RGBA pixels, and records the resolution so that the picture prints at its true size. */
export function encodePng(rgba: Buffer, width: number, height: number, dotsPerInch: number): Buffer {
  const colorAt = (pixel: number): number => (rgba[4 * pixel] << 16) | (rgba[4 * pixel + 1] << 8) | rgba[4 * pixel + 2];
  /** Most pixels repeat their neighbour, so stretches of one colour are handled at once. */
  function forEachStretch(visit: (color: number, row: number, from: number, to: number) => void): void {
    for (let row = 0; row < height; row++) {
      for (let from = 0, to = 0; from < width; from = to) {
        const color = colorAt(row * width + from);
        while (to < width && colorAt(row * width + to) === color) to++;
        visit(color, row, from, to);
      }
    }
  }
  const counts = new Map<number, number>();
  forEachStretch((color, _, from, to) => counts.set(color, (counts.get(color) ?? 0) + to - from));
  const { palette, entryOf } = choosePalette(counts);
  // Each row starts with a filter byte, left at 0.
  const rows = new Uint8Array((width + 1) * height);
  forEachStretch((color, row, from, to) => {
    const start = row * (width + 1) + 1;
    rows.fill(entryOf.get(color) as number, start + from, start + to);
  });
  const dotsPerMetre = Math.round(dotsPerInch / 0.0254);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([words(width, height), Buffer.from([8, 3, 0, 0, 0])])),
    chunk("pHYs", Buffer.concat([words(dotsPerMetre, dotsPerMetre), Buffer.from([1])])),
    chunk("PLTE", Buffer.from(palette.flatMap(channels))),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
