import type { Point } from 'rx-lockstep/operators';
import { HEIGHT, WIDTH } from './types';

export interface Script {
  start: Point;
  moves: Point[][];
}

const { sin, cos, PI } = Math;

/** `count` samples of a curve around the sheet's centre, at even steps of `t` from 0 to 1. */
function trace(count: number, curve: (t: number) => [x: number, y: number]): Point[] {
  return Array.from({ length: count }, (_, i) => {
    const [x, y] = curve(i / (count - 1));
    return { x: WIDTH / 2 + x, y: HEIGHT / 2 + y };
  });
}

function inMovesOf(size: number, points: Point[]): Point[][] {
  return Array.from({ length: Math.ceil(points.length / size) }, (_, i) =>
    points.slice(i * size, (i + 1) * size),
  );
}

/** A spiral that takes about two seconds. */
export function spiral(): Script {
  const [start, ...rest] = trace(441, (t) => {
    const angle = 6.9 * PI * t;
    return [15 + 350 * t * cos(angle), -18 + 265 * t * sin(angle)];
  });
  return { start, moves: inMovesOf(4, rest) };
}

/** 100,000 points, a thousand at a time. It then draws on point by point, as a hand would. */
export function rosette(): Script {
  const [start, ...rest] = trace(100_000, (t) => {
    const angle = 60 * PI * t;
    const radius = t * (0.84 + 0.16 * cos(7.02 * angle));
    return [300 * radius * cos(angle), 215 * radius * sin(angle)];
  });
  const { x, y } = rest[rest.length - 1];
  const tail = trace(180, (t) => {
    const radius = x - WIDTH / 2 + 165 * t ** 0.15;
    return [radius * cos(2 * PI * t), y - HEIGHT / 2 + 0.7 * radius * sin(2 * PI * t)];
  });
  return { start, moves: [...inMovesOf(1000, rest), ...inMovesOf(1, tail)] };
}
