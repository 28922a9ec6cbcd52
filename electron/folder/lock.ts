import { createHash } from 'node:crypto';
import { realpathSync, rmSync } from 'node:fs';
import { type Server, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { ensureFolder, errorCode } from './files';

function listen(address: string): Promise<Server | null> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy());
    server.once('error', (error) => (errorCode(error) === 'EADDRINUSE' ? resolve(null) : reject(error)));
    server.listen(address, () => resolve(server.unref()));
  });
}

function isAnswered(address: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(address, () => {
      socket.destroy();
      resolve(true);
    });
    socket.once('error', () => resolve(false));
  });
}

/**
 * Locks the data folder for this process, or returns null if another process has it. The lock is a local socket rather
 * than a file, because a stale socket left by a crash or a power cut is easy to detect: it does not answer.
 */
export async function lockFolder(folder: string): Promise<Server | null> {
  ensureFolder(folder);
  const name = `tillbook-${createHash('sha256').update(realpathSync.native(folder)).digest('hex').slice(0, 20)}`;
  if (process.platform === 'win32') {
    // Try connecting to the pipe first, because some systems, such as Wine, allow two listeners on one name.
    const pipe = `\\\\.\\pipe\\${name}`;
    return (await isAnswered(pipe)) ? null : listen(pipe);
  }
  // Not an abstract socket: Node 18 gives all of those the same name.
  const path = join('/tmp', `${name}.sock`);
  const server = await listen(path);
  if (server || (await isAnswered(path))) return server;
  rmSync(path, { force: true });
  return listen(path);
}
