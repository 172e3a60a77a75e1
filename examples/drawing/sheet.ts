import type { Box, Point } from 'rx-lockstep/operators';
import { HEIGHT, WIDTH, type Update } from './types';

const PIXELS_PER_UNIT = 1.5;

function addLayer(sheet: Element): CanvasRenderingContext2D {
  const canvas = document.createElement('canvas');
  canvas.width = WIDTH * PIXELS_PER_UNIT;
  canvas.height = HEIGHT * PIXELS_PER_UNIT;
  const layer = sheet.appendChild(canvas).getContext('2d')!;
  layer.scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
  layer.lineCap = layer.lineJoin = 'round';
  return layer;
}

/** Draws updates. It inks only the new points, so a long path costs no more than a short one. */
export class Sheet {
  /** Earlier strokes. */
  private readonly dry: CanvasRenderingContext2D;
  /** The latest stroke, kept apart so that it can be cancelled. */
  private readonly wet: CanvasRenderingContext2D;
  private box: HTMLElement | undefined;
  private tip: Point | undefined;
  private colours = { ink: '', wrong: '' };

  constructor(private readonly element: Element) {
    this.dry = addLayer(element);
    this.wet = addLayer(element);
  }

  draw({ index, added, box }: Update, isRight: boolean): void {
    if (index === 0 && added.length === 0) return this.erase();
    if (index === 0) this.begin();
    this.ink(added);
    if (box === undefined) return;
    this.place(box);
    if (!isRight) this.markWrong(box);
  }

  clear(): void {
    this.erase();
    this.dry.clearRect(0, 0, WIDTH, HEIGHT);
    for (const box of this.element.querySelectorAll('.box')) box.remove();
  }

  private begin(): void {
    const style = getComputedStyle(this.element);
    this.colours = { ink: style.color, wrong: style.getPropertyValue('--wrong') };
    this.dry.drawImage(this.wet.canvas, 0, 0, WIDTH, HEIGHT);
    this.wet.clearRect(0, 0, WIDTH, HEIGHT);
    this.tip = undefined;
    this.box = this.element.appendChild(document.createElement('div'));
    this.box.className = 'box';
  }

  private erase(): void {
    this.wet.clearRect(0, 0, WIDTH, HEIGHT);
    this.box?.remove();
  }

  private ink(points: readonly Point[]): void {
    if (points.length === 0) return;
    const { wet, tip = points[0] } = this;
    Object.assign(wet, { strokeStyle: this.colours.ink, lineWidth: 2.6, globalAlpha: 1 });
    wet.beginPath();
    // Off by a hair, because a canvas drops a line of no length and a tap should leave a dot.
    wet.moveTo(tip.x + 0.01, tip.y);
    for (const { x, y } of points) wet.lineTo(x, y);
    wet.stroke();
    this.tip = points.at(-1);
  }

  private place({ x, y, width, height }: Box): void {
    Object.assign(this.box!.style, {
      left: `${(100 * x) / WIDTH}%`,
      top: `${(100 * y) / HEIGHT}%`,
      width: `${(100 * width) / WIDTH}%`,
      height: `${(100 * height) / HEIGHT}%`,
    });
  }

  /** Leaves the box on the sheet, with a dot where the path ended at that moment. */
  private markWrong({ x, y, width, height }: Box): void {
    const { wet, tip } = this;
    const { wrong } = this.colours;
    Object.assign(wet, { strokeStyle: wrong, fillStyle: wrong, lineWidth: 1, globalAlpha: 0.45 });
    wet.strokeRect(x, y, width, height);
    wet.globalAlpha = 1;
    wet.beginPath();
    wet.arc(tip!.x, tip!.y, 4, 0, 2 * Math.PI);
    wet.fill();
  }
}
