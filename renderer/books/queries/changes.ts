import { Dexie } from 'dexie';

export function afterEachWrite(listener: () => void): void {
  Dexie.on('storagemutated', listener);
}
