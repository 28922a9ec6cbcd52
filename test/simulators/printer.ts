import { once } from 'node:events';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { type AddressInfo, type Socket, createServer } from 'node:net';
import { delimiter, join } from 'node:path';

const MAX_BAND_ROWS = 255;
const MAX_WIDTH = 576;

/** All that one connection printed, with its pages one under another. */
export interface PrintedJob {
  width: number;
  height: number;
  rgba: Uint8ClampedArray;
  cuts: number;
  drawerPulses: number;
  lineFeeds: number;
}

/** With 'stayOpen' the job prints, and the printer never closes its side. */
type Fault = 'stall' | 'reset' | 'stayOpen';

export interface PrinterSimulator {
  host: string;
  port: number;
  jobs: PrintedJob[];
  /** Why each rejected job could not be decoded. */
  errors: string[];
  failNext(fault: Fault): void;
  close(): Promise<void>;
}

function paint(rows: Buffer[]): Pick<PrintedJob, 'width' | 'height' | 'rgba'> {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length * 8), 0);
  const rgba = new Uint8ClampedArray(width * rows.length * 4).fill(255);
  rows.forEach((row, y) => {
    for (let x = 0; x < row.length * 8; x++) {
      const at = (y * width + x) * 4;
      if ((row.readUInt8(Math.floor(x / 8)) >> (7 - (x % 8))) & 1) rgba.fill(0, at, at + 3);
    }
  });
  return { width, height: rows.length, rgba };
}

function decode(bytes: Buffer): PrintedJob {
  const rows: Buffer[] = [];
  let at = 0;
  let cuts = 0;
  let drawerPulses = 0;
  let lineFeeds = 0;
  let fed = false;

  function take(count: number): Buffer {
    if (at + count > bytes.length) throw new Error('The job ends inside a command');
    at += count;
    return bytes.subarray(at - count, at);
  }

  function accept(...command: number[]): boolean {
    const matches = command.every((byte, index) => bytes[at + index] === byte);
    if (matches) at += command.length;
    return matches;
  }

  if (!accept(0x1b, 0x40)) throw new Error('The job does not start with ESC @');
  while (at < bytes.length) {
    if (accept(0x1d, 0x76, 0x30, 0)) {
      const rowBytes = take(2).readUInt16LE();
      const height = take(2).readUInt16LE();
      if (rowBytes < 1 || rowBytes * 8 > MAX_WIDTH || height < 1 || height > MAX_BAND_ROWS)
        throw new Error(`A band of ${rowBytes * 8} × ${height} dots does not fit`);
      for (let row = 0; row < height; row++) rows.push(take(rowBytes));
      fed = false;
    } else if (accept(0x1d, 0x56, 0) || accept(0x1d, 0x56, 1)) {
      if (!fed) throw new Error('The cut goes through the print');
      cuts++;
    } else if (accept(0x1b, 0x70, 0) || accept(0x1b, 0x70, 1)) {
      take(2);
      drawerPulses++;
    } else if (accept(0x0a)) {
      lineFeeds++;
      fed = true;
    } else if (!accept(0x0d) && !accept(0x1c, 0x2e) && !accept(0x1b, 0x4d, 0)) {
      throw new Error(`Unknown command ${bytes.toString('hex', at, at + 3)} at byte ${at}`);
    }
  }
  return { ...paint(rows), cuts, drawerPulses, lineFeeds };
}

export async function startPrinter(): Promise<PrinterSimulator> {
  const jobs: PrintedJob[] = [];
  const errors: string[] = [];
  const faults: Fault[] = [];
  const sockets = new Set<Socket>();

  const server = createServer({ allowHalfOpen: true, pauseOnConnect: true }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    const fault = faults.shift();
    if (fault === 'reset') socket.resetAndDestroy();
    if (fault === 'reset' || fault === 'stall') return;
    const chunks: Buffer[] = [];
    socket.on('data', (chunk) => chunks.push(chunk)).resume();
    socket.on('end', () => {
      try {
        jobs.push(decode(Buffer.concat(chunks)));
      } catch (error) {
        errors.push(String(error));
      }
      if (fault !== 'stayOpen') socket.end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    host: '127.0.0.1',
    port: (server.address() as AddressInfo).port,
    jobs,
    errors,
    failNext: (fault) => void faults.push(fault),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

/** Stands in for CUPS, with one printer. Put `PATH` in the host's environment. */
export function installQueue(folder: string, name: string) {
  const spool = join(folder, 'spool');
  mkdirSync(spool, { recursive: true });
  writeFileSync(join(folder, 'name'), `${name}\n`);
  const install = (program, script) =>
    writeFileSync(join(folder, program), `#!/bin/sh\ncd "$(dirname "$0")"\n${script}\n`, { mode: 0o755 });
  install('lpstat', 'cat name');
  install(
    'lp',
    `[ "$1 $2" = "-d $(cat name)" ] || { echo 'lp: The printer or class does not exist.' >&2; exit 1; }
     shift 2; job=$(ls spool | wc -l); { echo "$*"; cat; } > job; mv job spool/$((100 + job))`,
  );
  return {
    PATH: `${folder}${delimiter}${process.env.PATH}`,
    /** Only a raw job reaches the printer as it was sent. Any other is a document for the driver. */
    jobs: () =>
      readdirSync(spool).map((file) => {
        const content = readFileSync(join(spool, file));
        const end = content.indexOf('\n');
        const [options, bytes] = [content.toString('utf8', 0, end), content.subarray(end + 1)];
        return options.endsWith('-o raw') ? decode(bytes) : { options, bytes };
      }),
  };
}
