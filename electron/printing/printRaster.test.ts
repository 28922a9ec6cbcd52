import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { type PrinterSimulator, installQueue, startPrinter } from '@test/simulators/printer';
import type { RasterPage } from './escPos';
import { type PrintRequest, printRaster, sendToAddress } from './printRaster';
import { listQueues, rawProgram } from './queue';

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

test('rejects after a reset or a stall, then prints again', async () => {
  printer.failNext('reset');
  await expect(print({})).rejects.toThrow(/ECONNRESET|EPIPE|ENOTCONN/);
  printer.failNext('stall');
  // More than the system's buffers hold, since a stall shows only once they are full.
  await expect(sendToAddress(printer.host, printer.port, new Uint8Array(64 << 20), 200)).rejects.toThrow(
    'stopped taking data',
  );
  await print({});
  expect(printer.jobs).toHaveLength(1);
});

test('a printer that keeps its connection open has printed', async () => {
  printer.failNext('stayOpen');
  await print({});
  await expect.poll(() => printer.jobs).toMatchObject([{ height: 8, cuts: 1 }]);
});

const ODD_NAME = `Máy in "quầy" $(1); 'A'`;

test.skipIf(process.platform === 'win32')(
  'a USB printer gets the job, the cut and the drawer through the raw queue',
  async () => {
    const folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
    onTestFinished(() => (vi.unstubAllEnvs(), rmSync(folder, { recursive: true })));
    const queue = installQueue(folder, ODD_NAME);
    vi.stubEnv('PATH', queue.PATH);
    expect(await listQueues()).toMatchObject([{ name: ODD_NAME }]);
    await print({ queue: ODD_NAME, pages: [page(576, 800)], openDrawer: true });
    expect(queue.jobs()).toMatchObject([{ width: 576, height: 800, cuts: 1, drawerPulses: 1 }]);
    await expect(print({ queue: 'Gone' })).rejects.toThrow('does not exist');
  },
);

test('on Windows the printer’s name stays out of the script, which fits on a command line', () => {
  const { args, env } = rawProgram(ODD_NAME, 'win32');
  expect([args, env]).toEqual([rawProgram('Other', 'win32').args, { TILLBOOK_QUEUE: ODD_NAME }]);
  expect(args.join(' ').length).toBeLessThan(32_000);
});

test.each(['41', '1b4041', '1b401d76300001000200ff'])('the simulator rejects the bytes %s', async (hex) => {
  await once(connect(printer.port, printer.host).end(Buffer.from(hex, 'hex')).resume(), 'close');
  expect([printer.jobs.length, printer.errors.length]).toEqual([0, 1]);
});
