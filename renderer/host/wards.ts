import {
  type Directory,
  type DirectoryFile,
  EMPTY_DIRECTORY,
  readDirectory,
  spelledAsListed,
  withFile,
} from '@shared/addresses/directory';
import { Refusal } from '@shared/refusal';
import type { OutgoingParcel } from '@shared/shipping/carrierCalls';
import { create } from 'zustand';
import { type Host, host } from './host';

export const useDirectory = create<Directory>(() => EMPTY_DIRECTORY);
let loading: Promise<void> | null = null;

/** The ward directory of this computer. It is read when first needed, since it is large. */
export async function loadWards(from: Host = host): Promise<Directory> {
  await (loading ??= from('readWards', {}).then((directory) => useDirectory.setState(directory, true)));
  return useDirectory.getState();
}

export async function withListedWard(parcel: OutgoingParcel, from: Host): Promise<OutgoingParcel> {
  return {
    ...parcel,
    recipient: { ...parcel.recipient, ...spelledAsListed(await loadWards(from), parcel.recipient) },
  };
}

/** Keeps a list of wards or an old-to-new table, and returns the rows that could not be taken. */
export async function saveWards(rows: string[][]): Promise<DirectoryFile> {
  const file = readDirectory(rows);
  if (!file || file.directory.wards.length === 0) throw new Refusal('notWards');
  const directory = withFile(await loadWards(), file);
  await host('writeWards', directory);
  useDirectory.setState(directory, true);
  return file;
}
