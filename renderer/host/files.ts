import { host, isDesktop } from './host';

export function toDataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener('load', () => resolve(reader.result as string));
    reader.addEventListener('error', () => reject(reader.error ?? new Error('Unreadable file')));
    reader.readAsDataURL(blob);
  });
}

export async function toBase64(blob: Blob): Promise<string> {
  const dataUrl = await toDataUrl(blob);
  return dataUrl.slice(dataUrl.indexOf(',') + 1);
}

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
