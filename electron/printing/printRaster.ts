import { connect } from 'node:net';
import { type RasterJob, encodeJob } from './escPos';
import { sendToQueue } from './queue';

const ANSWER_MS = 3000;
const STALL_MS = 15_000;

// A printer takes bytes only as fast as it prints: this is about 70 mm a second on an 80 mm roll.
const SLOWEST_BYTES_PER_MS = 40;
const CLOSE_MS = 300;

/** A print job, with a network printer's address or the name of a system print queue. */
export type PrintRequest = RasterJob & ({ host: string; port: number } | { queue: string });

/**
 * Some printers close their side once they have read everything, and others keep it open. A job has failed only if
 * the printer does not answer, stops taking bytes or resets the connection.
 */
export function sendToAddress(
  host: string,
  port: number,
  bytes: Uint8Array,
  stallMs = STALL_MS,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect({ host, port });
    let timer = setTimeout(() => socket.destroy(new Error('The printer does not answer')), ANSWER_MS);
    socket.once('connect', () => {
      clearTimeout(timer);
      socket.setTimeout(stallMs, () => socket.destroy(new Error('The printer stopped taking data')));
      socket.end(bytes);
    });
    // "finish" only means that the job is in the system's send buffer, so give the printer time to read it before closing.
    socket.once('finish', () => {
      socket.setTimeout(0);
      timer = setTimeout(() => socket.destroy(), CLOSE_MS + bytes.length / SLOWEST_BYTES_PER_MS);
    });
    socket.on('error', reject);
    socket.once('close', () => {
      clearTimeout(timer);
      resolve();
    });
    // Discard any status bytes from the printer. Left unread, they would delay the close.
    socket.resume();
  });
}

export async function printRaster(request: PrintRequest): Promise<void> {
  if ('queue' in request) return sendToQueue(request.queue, encodeJob(request));
  // Node would take an empty host to mean this machine.
  if (!request.host) throw new RangeError('The printer has no address');
  await sendToAddress(request.host, request.port, encodeJob(request));
}
