// Unpacks Electron's archive. Its own installer does this with a native module, which needs the Visual C++ runtime on
// Windows and is blocked by Smart App Control.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { inflateRawSync } from 'node:zlib';

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const [STORED, DEFLATED] = [0, 8];
const [TYPE_BITS, LINK] = [0o170000, 0o120000];

/**
 * Unpacks a zip file whose checksum has been verified, with its links and modes, which the macOS app needs.
 * @param {string} archive
 * @param {string} folder
 * @returns {void}
 */
export function unzip(archive, folder) {
  const zip = readFileSync(archive);
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new Error('the download is not a zip file');
  let at = zip.readUInt32LE(end + 16);
  for (let left = zip.readUInt16LE(end + 10); left > 0; left -= 1) {
    const [method, size] = [zip.readUInt16LE(at + 10), zip.readUInt32LE(at + 20)];
    const [mode, header] = [zip.readUInt16LE(at + 40), zip.readUInt32LE(at + 42)];
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const name = zip.toString('utf8', at + 46, nameEnd);
    at = nameEnd + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);

    const path = join(resolve(folder), name);
    if (!path.startsWith(resolve(folder) + sep) || (method !== STORED && method !== DEFLATED))
      throw new Error(`${name} cannot be unpacked`);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (name.endsWith('/')) continue;
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const packed = zip.subarray(start, start + size);
    const content = method === STORED ? packed : inflateRawSync(packed);
    if ((mode & TYPE_BITS) === LINK) symlinkSync(content.toString(), path);
    else writeFileSync(path, content, { mode: mode & 0o777 || 0o644 });
  }
}
