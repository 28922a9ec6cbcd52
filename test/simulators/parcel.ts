import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Outcome } from '@shared/online/outcome';
import type { ParcelRequest } from '@shared/shipping/carrierCalls';
import { onTestFinished } from 'vitest';
import { Secrets } from '../../electron/folder/secrets';
import { onlineServices } from '../../electron/online/services';

export function parcel(changes: Partial<ParcelRequest> = {}): ParcelRequest {
  return {
    reference: 'A/1001#1',
    sender: {
      name: 'Tiệm Mây',
      phone: '+84901234567',
      street: '1 Lê Lợi',
      ward: 'Phường Hoa Sứ',
      province: 'Hồ Chí Minh',
    },
    recipient: {
      name: 'Chị Lan',
      phone: '+84912345678',
      street: '2 Hàng Gai',
      ward: 'Phường Cốm Xanh',
      province: 'Hà Nội',
    },
    former: null,
    feePayer: 'shop',
    inspection: 'look',
    weightGrams: 1200,
    lengthCm: 30,
    widthCm: 20,
    heightCm: 10,
    codAmount: 350_000,
    value: 320_000,
    items: [
      { name: 'Áo thun', quantity: 2, weightGrams: 500 },
      { name: 'Thiệp', quantity: 1, weightGrams: 0 },
    ],
    note: 'Gọi trước khi giao',
    ...changes,
  };
}

export function valueOf<T>(outcome: Outcome<T>): T {
  if (!outcome.ok) throw new Error(`${outcome.code}: ${outcome.detail}`);
  return outcome.value;
}

/** The host's carrier calls, connected to a simulator. */
export function carrierClient(provider, simulator, changes = {}, timeoutMs?: number) {
  const folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const host = onlineServices(folder, new Secrets(folder), {
    simulators: { [provider]: simulator.url },
    timeoutMs,
  });
  const via = { book: 'shop', mode: 'test', provider };
  void host.saveConnection({ ...via, values: { ...simulator.credentials, ...changes } });
  return {
    quote: (request) => host.quoteParcel({ ...via, parcel: request }),
    book: (request) => host.bookParcel({ ...via, parcel: request }),
    cancel: (reference) => host.cancelParcel({ ...via, reference }),
    track: (trackingNumber) => host.trackParcel({ ...via, trackingNumber }),
    check: () => host.testConnection(via),
    wards: () => host.fetchWards(via),
  };
}
