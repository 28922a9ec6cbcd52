import { once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { type PrinterSimulator, startPrinter } from '@test/simulators/printer';
import type { RasterPage } from './escPos';
import { type PrintRequest, printRaster } from './printRaster';

let printer: PrinterSimulator;
beforeEach(async () => {
  printer = await startPrinter();
});
afterEach(() => printer.close());

function page(width: number, height: number): RasterPage {
  return {
    width,
    height,
    bits: Uint8Array.from({ length: (width / 8) * height }, (_, index) => (index * 37) % 251),
  };
}

function print(request: Partial<PrintRequest>) {
  return printRaster({
    host: printer.host,
    port: printer.port,
    pages: [page(8, 8)],
    cut: true,
    openDrawer: false,
    ...request,
  });
}

function dots(rgba: Uint8ClampedArray): string {
  return Array.from({ length: rgba.length / 4 }, (_, dot) => (rgba[dot * 4] === 0 ? '1' : '0')).join('');
}

test.each([
  [384, 1],
  [384, 255],
  [384, 256],
  [576, 1203],
])('prints %i × %i dots exactly', async (width, height) => {
  const sent = page(width, height);
  await print({ pages: [sent] });
  expect(printer.errors).toEqual([]);
  const { rgba, ...job } = printer.jobs[0]!;
  expect(job).toMatchObject({ width, height: Math.ceil(height / 8) * 8, cuts: 1, drawerPulses: 0 });
  const expected = [...sent.bits].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  expect(dots(rgba) === expected.padEnd(width * job.height, '0')).toBe(true);
});

test('cuts after every page when asked, and opens the drawer once', async () => {
  const pages = [page(384, 10), page(384, 20)];
  await print({ pages, openDrawer: true });
  await print({ pages, cut: false });
  expect(printer.jobs).toMatchObject([
    { height: 40, cuts: 2, drawerPulses: 1 },
    { height: 40, cuts: 0, drawerPulses: 0 },
  ]);
});

test('opens the drawer alone without using paper', async () => {
  await print({ pages: [], openDrawer: true });
  expect(printer.jobs).toMatchObject([{ height: 0, cuts: 0, drawerPulses: 1, lineFeeds: 0 }]);
});

test.each([page(12, 2), page(8, 0), { ...page(8, 2), height: 3 }])(
  'sends nothing of a bad page %#',
  async (bad) => {
    await expect(print({ pages: [page(8, 8), bad] })).rejects.toThrow(RangeError);
    expect([printer.jobs, printer.errors]).toEqual([[], []]);
  },
);

test('rejects when the printer is off', async () => {
  await printer.close();
  await expect(print({})).rejects.toThrow('ECONNREFUSED');
});

test.each(['stall', 'reset'] as const)(
  'rejects after a %s, then prints again',
  { timeout: 30_000 },
  async (fault) => {
    printer.failNext(fault);
    await expect(print({})).rejects.toThrow(
      fault === 'stall' ? 'stopped taking data' : /ECONNRESET|EPIPE|ENOTCONN/,
    );
    await print({});
    expect(printer.jobs).toHaveLength(1);
  },
);

test.each(['41', '1b4041', '1b401d76300001000200ff'])('the simulator rejects the bytes %s', async (hex) => {
  await once(connect(printer.port, printer.host).end(Buffer.from(hex, 'hex')).resume(), 'close');
  expect([printer.jobs.length, printer.errors.length]).toEqual([0, 1]);
});
