import type { Rectangle } from 'electron';
import { z } from 'zod';

export const SMALLEST = { width: 1024, height: 600 };
const USUAL = { width: 1366, height: 768 };

const pixels = z.number().int();
const placementSchema = z.object({
  x: pixels,
  y: pixels,
  width: pixels,
  height: pixels,
  isMaximized: z.boolean(),
});

type Placement = Pick<Rectangle, 'width' | 'height'> & Partial<Rectangle> & { isMaximized: boolean };

/**
 * Restores the window's saved position, moved and shrunk to fit the screen that contained its centre. If that screen is
 * gone, the window opens on the first screen, maximised if that screen is small.
 */
export function placeWindow(saved: unknown, screens: readonly Rectangle[]): Placement {
  const last = placementSchema.safeParse(saved).data;
  const holds = (start: number, length: number, point: number): boolean =>
    point >= start && point < start + length;
  const screen =
    last &&
    screens.find(
      ({ x, y, width, height }) =>
        holds(x, width, last.x + last.width / 2) && holds(y, height, last.y + last.height / 2),
    );
  if (!last || !screen) {
    const [first = USUAL] = screens;
    return { ...USUAL, isMaximized: first.width <= USUAL.width || first.height <= USUAL.height };
  }
  const width = Math.max(SMALLEST.width, Math.min(last.width, screen.width));
  const height = Math.max(SMALLEST.height, Math.min(last.height, screen.height));
  return {
    x: Math.max(screen.x, Math.min(last.x, screen.x + screen.width - width)),
    y: Math.max(screen.y, Math.min(last.y, screen.y + screen.height - height)),
    width,
    height,
    isMaximized: last.isMaximized,
  };
}
