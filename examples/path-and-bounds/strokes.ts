export interface Point {
  x: number;
  y: number;
}

export interface Stroke {
  name: string;
  points: Point[];
}

/** Samples a curve as a pointer would: whole pixels, at even steps of `t` from 0 to 1. */
function trace(name: string, samples: number, curve: (t: number) => [number, number]): Stroke {
  const points = Array.from({ length: samples }, (_, index) => {
    const [x, y] = curve(index / (samples - 1));
    return { x: Math.round(x), y: Math.round(y) };
  });
  return { name, points };
}

const { sin, cos, PI } = Math;

export const strokes: Stroke[] = [
  trace('line', 20, (t) => [200 * t, 120 * t]),
  trace('circle', 40, (t) => [100 + 80 * cos(2 * PI * t), 100 + 80 * sin(2 * PI * t)]),
  trace('spiral', 80, (t) => [100 + 90 * t * cos(6 * PI * t), 100 + 90 * t * sin(6 * PI * t)]),
  trace('scribble', 60, (t) => [100 + 70 * sin(6 * PI * t), 100 + 50 * sin(10 * PI * t)]),
];
