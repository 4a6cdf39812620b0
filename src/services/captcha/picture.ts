import { createHash } from 'node:crypto';
import { GLYPHS } from './glyphs.js';
import { greyPng } from './png.js';

const HEIGHT = 64;
const ADVANCE = 28;
const MARGIN = 16;

type Point = [x: number, y: number];

/** A code as a bent and crossed-out picture. One seed gives one picture, so that fetching it again teaches nothing. */
export function drawCode(code: string, seed: string): Buffer {
  const bytes = createHash('shake256', { outputLength: 1024 }).update(seed).digest();
  let used = 0;
  const between = (low: number, high: number): number => low + (bytes[used++ % bytes.length]! / 255) * (high - low);

  const width = 2 * MARGIN + ADVANCE * code.length;
  const pixels = new Uint8Array(width * HEIGHT).fill(255);
  const [across, along] = [between(0, 7), between(0, 7)];
  const bend = ([x, y]: Point): Point => [x + 2.5 * Math.sin(y / 9 + across), y + 4 * Math.sin(x / 19 + along)];
  const stroke = (points: Point[], radius: number): void => {
    for (const point of trace(points)) dab(pixels, width, bend(point), radius);
  };

  [...code].forEach((character, index) => {
    const [centreX, centreY] = [MARGIN + ADVANCE * (index + 0.5) + between(-2, 2), HEIGHT / 2 + between(-4, 4)];
    const [turn, scale] = [between(-0.28, 0.28), between(4.6, 5.4)];
    const place = (pair: string): Point => {
      const [x, y] = [(Number(pair[0]) - 2) * scale * 0.9, (Number(pair[1]) - 3) * scale];
      return [centreX + x * Math.cos(turn) - y * Math.sin(turn), centreY + x * Math.sin(turn) + y * Math.cos(turn)];
    };
    for (const line of GLYPHS[character]?.split(' ') ?? []) stroke(line.match(/../g)!.map(place), between(1.5, 2));
  });
  for (let line = 0; line < 2; line++) {
    stroke(
      [0, width / 2, width].map((x) => [x, between(12, HEIGHT - 12)]),
      0.7,
    );
  }
  for (let speck = 0; speck < 70; speck++)
    dab(pixels, width, [between(0, width), between(0, HEIGHT)], between(0.4, 1.2));
  return greyPng(pixels, width);
}

/** Points along a line, less than a pixel apart. */
function* trace(corners: Point[]): Generator<Point> {
  for (let at = 1; at < corners.length; at++) {
    const [[fromX, fromY], [toX, toY]] = [corners[at - 1]!, corners[at]!];
    const steps = Math.ceil(Math.hypot(toX - fromX, toY - fromY) * 1.5);
    for (let step = 0; step <= steps; step++) {
      yield [fromX + ((toX - fromX) * step) / steps, fromY + ((toY - fromY) * step) / steps];
    }
  }
}

/** A dot with a soft edge. */
function dab(pixels: Uint8Array, width: number, [centreX, centreY]: Point, radius: number): void {
  for (let y = Math.max(0, Math.floor(centreY - radius)); y <= Math.min(HEIGHT - 1, centreY + radius + 1); y++) {
    for (let x = Math.max(0, Math.floor(centreX - radius)); x <= Math.min(width - 1, centreX + radius + 1); x++) {
      const cover = Math.min(1, radius + 0.5 - Math.sqrt((x - centreX) ** 2 + (y - centreY) ** 2));
      if (cover > 0) pixels[y * width + x] = Math.min(pixels[y * width + x]!, 255 - 215 * cover);
    }
  }
}
