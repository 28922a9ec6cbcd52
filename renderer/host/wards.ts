import { builtInDirectory } from '@shared/addresses/builtIn';
import {
  type Directory,
  type DirectoryFile,
  EMPTY_DIRECTORY,
  overridden,
  readDirectory,
  spelledAsListed,
  withFile,
} from '@shared/addresses/directory';
import { Refusal } from '@shared/refusal';
import type { OutgoingParcel } from '@shared/shipping/carrierCalls';
import { create } from 'zustand';
import { type Host, host } from './host';

/** The ward directory in use, and the part of it that was imported from files. Both are empty until `loadWards` has run. */
export const useDirectory = create<{ directory: Directory; loaded: Directory }>(() => ({
  directory: EMPTY_DIRECTORY,
  loaded: EMPTY_DIRECTORY,
}));
let loading: Promise<void> | null = null;

async function setLoaded(loaded: Directory): Promise<void> {
  useDirectory.setState({ directory: overridden(await builtInDirectory(), loaded), loaded });
}

/** The ward directory of this computer. It is read when first needed, since it is large. */
export async function loadWards(from: Host = host): Promise<Directory> {
  try {
    await (loading ??= from('readWards', {}).then(setLoaded));
  } catch (error) {
    loading = null;
    throw error;
  }
  return useDirectory.getState().directory;
}

export async function withListedWard(parcel: OutgoingParcel, from: Host): Promise<OutgoingParcel> {
  return {
    ...parcel,
    recipient: { ...parcel.recipient, ...spelledAsListed(await loadWards(from), parcel.recipient) },
  };
}

/** Saves an imported list of wards or old-to-new table. The result includes the rows that could not be read. */
export async function saveWards(rows: string[][]): Promise<DirectoryFile> {
  const file = readDirectory(rows);
  if (!file || file.directory.wards.length === 0) throw new Refusal('notWards');
  await loadWards();
  const loaded = withFile(useDirectory.getState().loaded, file);
  await host('writeWards', loaded);
  await setLoaded(loaded);
  return file;
}

/** Goes back to the built-in directory. */
export async function forgetWards(): Promise<void> {
  await host('writeWards', EMPTY_DIRECTORY);
  await setLoaded(EMPTY_DIRECTORY);
}
