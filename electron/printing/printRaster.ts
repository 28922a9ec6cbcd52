import { connect } from 'node:net';
import { type RasterJob, encodeJob } from './escPos';

const PATIENCE_MS = 3000;

// A printer takes bytes only as fast as it prints: this is about 70 mm a second on an 80 mm roll.
const SLOWEST_BYTES_PER_MS = 40;

export interface PrintRequest extends RasterJob {
  host: string;
  port: number;
}

/**
 * A whole receipt fits in the system's send buffer, so a finished write proves nothing.
 * The printer closing its side is the only sign that it has read everything.
 */
function send(host: string, port: number, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect({ host, port });
    let timer = setTimeout(() => socket.destroy(new Error('The printer does not answer')), PATIENCE_MS);
    socket.once('connect', () => {
      clearTimeout(timer);
      timer = setTimeout(
        () => socket.destroy(new Error('The printer stopped taking data')),
        PATIENCE_MS + bytes.length / SLOWEST_BYTES_PER_MS,
      );
      socket.end(bytes);
    });
    socket.on('error', reject);
    socket.once('close', () => {
      clearTimeout(timer);
      resolve();
    });
    // Unread status bytes would hold back the close.
    socket.resume();
  });
}

export async function printRaster({ host, port, ...job }: PrintRequest): Promise<void> {
  // Node would take an empty host to mean this machine.
  if (!host) throw new RangeError('The printer has no address');
  await send(host, port, encodeJob(job));
}
