import type { ImportKind } from '@shared/importing/fields';
import type { Mapping, Source } from '@shared/importing/mapping';
import type { SheetReading } from '@shared/importing/read';
import { found } from '@shared/refusal';
import type { Shop } from '@shared/shop/shop';
import { create } from 'zustand';
import { permit } from '../../books/commands/staff';
import { Books } from '../../books/db/books';
import { ImportFile, type ImportProgress, NOT_BEGUN } from '../../spreadsheets/ImportFile';

interface OpenImport {
  file: ImportFile;
  name: string;
  headings: string[];
  source: Source | null;
  mapping: Mapping;
}

interface ImportState {
  open: OpenImport | null;
  reading: (SheetReading & { total: number }) | null;
  /** Null until the first row is written. */
  progress: ImportProgress | null;
  activity: 'idle' | 'reading' | 'writing' | 'stopping';
  error: unknown;
}

const NONE: ImportState = { open: null, reading: null, progress: null, activity: 'idle', error: null };

/** Outlives the screen, so that selling can go on while a long import runs. */
export const useImport = create<ImportState>(() => NONE);

export function closeImport(): void {
  useImport.getState().open?.file.close();
  useImport.setState(NONE);
}

export async function remap(shop: Shop, changes: Partial<Mapping>): Promise<void> {
  const before = found(useImport.getState().open);
  const open = { ...before, mapping: { ...before.mapping, ...changes } };
  useImport.setState({ open, activity: 'reading' });
  const outcome = await open.file.read(open.mapping, shop).then(
    (reading) => ({ reading, error: null }),
    (error: unknown) => ({ reading: null, error }),
  );
  if (useImport.getState().open === open) useImport.setState({ ...outcome, activity: 'idle' });
}

export async function openImport(shop: Shop, kind: ImportKind, chosen: File): Promise<void> {
  closeImport();
  const file = new ImportFile(kind);
  useImport.setState({ activity: 'reading' });
  try {
    useImport.setState({ open: { file, name: chosen.name, ...(await file.open(chosen)) } });
    await remap(shop, {});
  } catch (error) {
    file.close();
    useImport.setState({ ...NONE, error });
  }
}

/** Starts, or goes on from where it was stopped. */
export async function runImport(books: Books): Promise<void> {
  // Ask for approval once, and import the whole file as this actor even if someone else signs in meanwhile.
  const options = { actor: await books.run(permit, 'catalogue') };
  const { open, progress } = useImport.getState();
  useImport.setState({ activity: 'writing', progress: progress ?? NOT_BEGUN, error: null });
  const report = (next: ImportProgress): boolean => {
    useImport.setState({ progress: next });
    return useImport.getState().activity === 'writing';
  };
  await found(open)
    .file.write(books, progress ?? NOT_BEGUN, report, options)
    .catch((error: unknown) => useImport.setState({ error }));
  useImport.setState({ activity: 'idle' });
}
