import { z } from 'zod';
import { compact } from '../search/search';
import { currentProvince, namedProvince } from './provinces';

export interface Ward {
  /** An entry of PROVINCES. */
  province: string;
  name: string;
}

export interface FormerWard {
  /** The province before the mergers, such as "Bình Dương". */
  province: string;
  district: string;
  /** Empty for an island district, which had no wards. */
  name: string;
  becomes: Ward[];
  /** The first ward in `becomes` took most of this ward's area, so it is a reasonable default. */
  isRanked?: boolean;
}

export interface Directory {
  wards: Ward[];
  former: FormerWard[];
}

export interface DirectoryFile {
  kind: 'wards' | 'former';
  directory: Directory;
  problems: { row: number; code: 'unknownProvince' | 'missingName' }[];
}

const wardSchema = z.object({ province: z.string(), name: z.string() });

export const directorySchema: z.ZodType<Directory, Directory> = z.object({
  wards: z.array(wardSchema),
  former: z.array(wardSchema.extend({ district: z.string(), becomes: z.array(wardSchema) })),
});

/** A ward list replaces only the wards. An old-to-new table replaces the table, and supplies wards if there are none. */
export function withFile(current: Directory, { kind, directory }: DirectoryFile): Directory {
  if (kind === 'wards') return { ...current, wards: directory.wards };
  return { wards: current.wards.length > 0 ? current.wards : directory.wards, former: directory.former };
}

/** A loaded ward list replaces the built-in wards, and a loaded old-to-new table replaces the built-in table. */
export function overridden(builtIn: Directory, loaded: Directory): Directory {
  if (loaded.wards.length === 0) return builtIn;
  return { wards: loaded.wards, former: loaded.former.length > 0 ? loaded.former : builtIn.former };
}

/** The directory's spelling of a ward, if exactly one ward matches. Carriers accept no other spelling. */
export function spelledAsListed(
  { wards }: Directory,
  typed: { ward: string; province: string },
): { ward: string; province: string } {
  const province = currentProvince(typed.province) ?? typed.province;
  const bare = (name: string): string =>
    compact(name.replace(/^(phường|xã|đặc khu|phuong|xa|p\.|x\.)\s*/i, ''));
  const [only, other] = wards.filter(
    (ward) => ward.province === province && bare(ward.name) === bare(typed.ward),
  );
  return { ward: only && !other ? only.name : typed.ward, province };
}

export const EMPTY_DIRECTORY: Directory = { wards: [], former: [] };

const LAYOUTS = [
  { kind: 'former', headers: ['newprovince', 'newward', 'oldprovince', 'olddistrict', 'oldward'] },
  { kind: 'wards', headers: ['province', 'ward'] },
] as const;

/** Reads a list of wards or an old-to-new table. Null when the rows are neither. */
export function readDirectory(rows: string[][]): DirectoryFile | null {
  for (const [at, row] of rows.entries()) {
    const cells = row.map(compact);
    const layout = LAYOUTS.find(({ headers }) => headers.every((header) => cells.includes(header)));
    if (!layout) continue;
    const columns = layout.headers.map((header) => cells.indexOf(header));
    return readRows(layout.kind, rows, at, columns);
  }
  return null;
}

function readRows(
  kind: DirectoryFile['kind'],
  rows: string[][],
  headerAt: number,
  columns: number[],
): DirectoryFile {
  const wards = new Map<string, Ward>();
  const former = new Map<string, FormerWard>();
  const problems: DirectoryFile['problems'] = [];

  for (const [at, row] of rows.entries()) {
    if (at <= headerAt || row.every((cell) => cell.trim() === '')) continue;
    const [newProvince = '', name = '', oldProvince = '', district = '', oldName = ''] = columns.map(
      (column) => (row[column] ?? '').normalize('NFC').replace(/\s+/g, ' ').trim(),
    );
    const province = currentProvince(newProvince);
    const before = kind === 'former' ? namedProvince(oldProvince) : province;
    if (province === null || before === null) {
      problems.push({ row: at + 1, code: 'unknownProvince' });
    } else if (!name || (kind === 'former' && !district)) {
      problems.push({ row: at + 1, code: 'missingName' });
    } else {
      const ward = kept(wards, [province, name], { province, name });
      if (kind === 'wards') continue;
      const old: FormerWard = { province: before, district, name: oldName, becomes: [] };
      const { becomes } = kept(former, [before, district, oldName], old);
      if (!becomes.includes(ward)) becomes.push(ward);
    }
  }
  return { kind, directory: { wards: [...wards.values()], former: [...former.values()] }, problems };
}

/** Accents stay in the key, because neighbouring wards can differ by them alone. */
function kept<T>(seen: Map<string, T>, names: string[], fresh: T): T {
  const key = names.join('\n').toLowerCase();
  const value = seen.get(key) ?? fresh;
  seen.set(key, value);
  return value;
}
