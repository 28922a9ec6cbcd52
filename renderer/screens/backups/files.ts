import type { BackupStatus } from '@shared/host/backups';
import { sumBy } from '@shared/money/money';
import { fromBase64, toBase64 } from '../../host/base64';
import { saveFile } from '../../host/files';
import { host, isDesktop } from '../../host/host';

const CHUNK_BYTES = 8 * 1024 * 1024;

export function readBackups(): Promise<BackupStatus> {
  return host('readBackups', {});
}

export async function uploadBackup(file: Blob): Promise<void> {
  for (let offset = 0; offset === 0 || offset < file.size; offset += CHUNK_BYTES)
    await host('uploadBackup', { offset, base64: await toBase64(file.slice(offset, offset + CHUNK_BYTES)) });
}

/** False when the desktop's save dialog was closed. */
export async function exportBackup(passphrase: string): Promise<boolean> {
  const { name } = await host('exportBackup', { passphrase });
  if (isDesktop) return name !== '';
  const parts: Uint8Array<ArrayBuffer>[] = [];
  do parts.push(fromBase64(await host('readExport', { offset: sumBy(parts, ({ length }) => length) })));
  while (parts.at(-1)?.length);
  await saveFile(name, new Blob(parts));
  return true;
}
