import type { ImportKind } from '@shared/importing/fields';
import type { Mapping } from '@shared/importing/mapping';
import { found } from '@shared/refusal';
import type { Shop } from '@shared/shop/shop';
import { create } from 'zustand';
import { saveImportMapping } from '../../books/commands/importing';
import { permit } from '../../books/commands/staff';
import { Books } from '../../books/db/books';
import type { Session } from '../../controls/session';
import { ImportFile, type ImportProgress, NOT_BEGUN } from '../../spreadsheets/ImportFile';
import type { OpenSheet, Preview } from '../../spreadsheets/worker';

export interface OpenImport extends OpenSheet {
  file: ImportFile;
  isRemapped: boolean;
}

interface ImportState {
  open: OpenImport | null;
  reading: Preview | null;
  /** Null until the first row is written. */
  progress: ImportProgress | null;
  /** Whether a marketplace's orders affect stock and money (`trade`) or only reports. No default, as either mistake is costly. */
  purpose: 'history' | 'trade' | null;
  activity: 'idle' | 'reading' | 'writing' | 'stopping';
  error: unknown;
}

const NONE: ImportState = {
  open: null,
  reading: null,
  progress: null,
  purpose: null,
  activity: 'idle',
  error: null,
};

/** Outlives the screen, so that selling can go on while a long import runs. */
export const useImport = create<ImportState>(() => NONE);

export function closeImport(): void {
  useImport.getState().open?.file.close();
  useImport.setState(NONE);
}

/** Reads the open sheet again, for a new preview. */
export async function preview(shop: Shop, changes: Partial<OpenImport> = {}): Promise<void> {
  const open = { ...found(useImport.getState().open), ...changes };
  useImport.setState({ open, activity: 'reading', progress: null });
  const outcome = await open.file.read(open.mapping, shop).then(
    (reading) => ({ reading, error: null }),
    (error: unknown) => ({ reading: null, error }),
  );
  if (useImport.getState().open === open) useImport.setState({ ...outcome, activity: 'idle' });
}

export function remap(shop: Shop, changes: Partial<Mapping>): Promise<void> {
  return preview(shop, {
    mapping: { ...found(useImport.getState().open).mapping, ...changes },
    isRemapped: true,
  });
}

export async function chooseSheet(shop: Shop, name: string): Promise<void> {
  await preview(shop, { ...(await found(useImport.getState().open).file.choose(name)), isRemapped: false });
}

export async function openImport({ books, shop }: Session, kind: ImportKind, chosen: File): Promise<void> {
  closeImport();
  const file = new ImportFile(books, kind, chosen.name);
  useImport.setState({ activity: 'reading' });
  try {
    useImport.setState({ open: { file, isRemapped: false, ...(await file.open(chosen)) } });
    await preview(shop);
  } catch (error) {
    file.close();
    useImport.setState({ ...NONE, error });
  }
}

/** Starts, or goes on from where it was stopped. */
export async function runImport(books: Books): Promise<void> {
  // Ask for approval once, and import the whole file as this actor even if someone else signs in meanwhile.
  const options = { actor: await books.run(permit, 'catalogue') };
  const { open, progress, purpose } = useImport.getState();
  const { file, isRemapped, mapping, mappingId: id } = found(open);
  if (isRemapped && !progress) await books.run(saveImportMapping, { ...mapping, id }, options);
  useImport.setState({ activity: 'writing', progress: progress ?? NOT_BEGUN, error: null });
  const report = (next: ImportProgress): boolean => {
    useImport.setState({ progress: next });
    return useImport.getState().activity === 'writing';
  };
  await file
    .write(progress ?? NOT_BEGUN, report, { ...options, isTrade: purpose === 'trade' })
    .catch((error: unknown) => useImport.setState({ error }));
  useImport.setState({ activity: 'idle' });
}
