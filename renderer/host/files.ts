import { toBase64 } from './base64';
import { host, isDesktop } from './host';

/** The desktop app asks where to save; a browser downloads. */
export async function saveFile(name: string, content: Blob): Promise<void> {
  if (isDesktop) {
    await host('saveFile', { name, base64: await toBase64(content) });
    return;
  }
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
