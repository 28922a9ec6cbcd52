import { type StockItem, stockItemOf } from '@shared/catalogue/units';
import { type Minor, dec, toMinor } from '@shared/money/money';
import type { Discount } from '@shared/pricing/discount';
import type { Match } from '@shared/purchasing/matching';
import type { SHEET_KINDS, WriteOffReason } from '@shared/purchasing/stockDocument';
import type { Supplier, SupplierMoney } from '@shared/purchasing/supplier';
import { Refusal } from '@shared/refusal';
import { MAX_LINES } from '@shared/selling/basket';
import type { Shop } from '@shared/shop/shop';
import { create } from 'zustand';
import type { Books } from '../../books/db/books';
import { newId } from '../../books/db/ids';
import { readLocal, writeLocalUnflushed } from '../../books/db/local';
import { ask } from '../../controls/confirm';
import { go } from '../../controls/navigation';
import { notifyError } from '../../controls/notify';
import type { Session } from '../../controls/session';
import { i18n } from '../../language/i18n';
import type { NewItem } from '../products/QuickProduct';
import { NO_NOTES, type Notes } from '../stock/FileNotes';

export type SheetKind = (typeof SHEET_KINDS)[number];

export interface SheetLine {
  id: string;
  /** Null while a line of a file has no product. */
  item: StockItem | null;
  /** What the file said, for a line that came from one. */
  written?: NewItem;
  quantity: string | null;
  unitCost: string | null;
  discount: Minor;
  taxRate: string | null;
  /** The quantity was copied from the purchase order or delivery, so the first scan replaces it instead of adding to it. */
  isPrefilled?: boolean;
}

/** A document being filled in. Its id becomes that of the command, so it can be booked only once. */
export interface Sheet extends Omit<SupplierMoney, 'amount'> {
  id: string;
  kind: SheetKind;
  /** In the order in which they are shown: what was last scanned comes first. */
  lines: SheetLine[];
  supplier: Omit<Supplier, 'id' | 'note'>;
  source: { id: string; number: string } | null;
  /** On a return, the delivery that it takes back because it was entered by mistake. */
  undoneId: string | null;
  invoice: { key: string; total: Minor } | null;
  reference: string;
  note: string;
  reason: WriteOffReason | null;
  discount: Discount | null;
  freight: Minor;
  tax: Minor | null;
  isTaxDeducted: boolean;
  /** Null until staff choose. */
  pays: 'all' | 'part' | 'later' | null;
  paid: Minor | null;
  notes: Notes;
}

export const NO_SUPPLIER: Sheet['supplier'] = { name: '', phone: '', taxCode: '', address: '' };

export function blankSheet(kind: SheetKind, shop: Shop): Sheet {
  return {
    id: newId(),
    kind,
    lines: [],
    supplier: NO_SUPPLIER,
    source: null,
    undoneId: null,
    invoice: null,
    reference: '',
    note: '',
    reason: null,
    discount: null,
    freight: 0,
    tax: null,
    // A shop that charges tax claims back the tax that it pays.
    isTaxDeducted: shop.defaultTaxClassId !== null,
    pays: null,
    paid: null,
    method: 'cash',
    usesDrawer: true,
    notes: NO_NOTES,
  };
}

/** The draft sheet of each kind. Drafts survive navigation and restarts. */
export const useSheets = create<Partial<Record<SheetKind, Sheet>>>(() => ({}));

export function putSheet(books: Books, sheet: Sheet): void {
  if (sheet.lines.length > MAX_LINES)
    throw new Refusal('invalid', { field: 'lines', problem: 'tooMany', limit: MAX_LINES });
  useSheets.setState({ [sheet.kind]: sheet });
  writeLocalUnflushed(books.db, `sheet|${sheet.kind}`, sheet).catch(notifyError);
}

export async function loadSheet(
  { books, shop }: Pick<Session, 'books' | 'shop'>,
  kind: SheetKind,
): Promise<Sheet> {
  const saved =
    useSheets.getState()[kind] ?? ((await readLocal(books.db, `sheet|${kind}`)) as Sheet | undefined);
  const sheet = saved && !(await books.hasRun(saved.id)) ? saved : blankSheet(kind, shop);
  useSheets.setState({ [kind]: sheet });
  return sheet;
}

/** Applies changes to the sheet's latest state, even if the caller holds an older copy. */
export type ChangeSheet = (changes: Partial<Sheet> | ((sheet: Sheet) => Partial<Sheet>)) => void;

export function sheetChanger(books: Books, kind: SheetKind): ChangeSheet {
  return (changes) => {
    const sheet = useSheets.getState()[kind];
    if (sheet) putSheet(books, { ...sheet, ...(typeof changes === 'function' ? changes(sheet) : changes) });
  };
}

/** Opens a sheet with some of it filled in. It asks first if that would replace one that is under way. */
export async function startSheet(session: Session, kind: SheetKind, content: Partial<Sheet>): Promise<void> {
  const start = (): void => {
    putSheet(session.books, { ...blankSheet(kind, session.shop), ...content });
    go('stock', `sheet:${kind}`);
  };
  const { lines } = await loadSheet(session, kind);
  if (lines.length === 0) return start();
  const { t } = i18n;
  ask({
    title: t('purchases.replace'),
    text: t('purchases.replaceHint', { count: lines.length }),
    danger: true,
    onYes: start,
  });
}

export function lineOf(item: StockItem | null, facts: Partial<SheetLine>): SheetLine {
  return { id: newId(), item, quantity: '1', unitCost: null, discount: 0, taxRate: null, ...facts };
}

export function itemOf({ product, variant }: Match): StockItem {
  return stockItemOf(product, variant);
}

export function isFigure(text: string | null): text is string {
  return text !== null && /^\d{1,12}(\.\d+)?$/.test(text);
}

/** Zero while the line's quantity or cost is invalid. Booking the sheet reports the problem. */
export function amountOf({ quantity, unitCost, discount }: SheetLine, currency: string): Minor {
  if (!isFigure(quantity) || !isFigure(unitCost)) return 0;
  const gross = dec(quantity).times(unitCost);
  return gross.gt(1e11) ? 0 : Math.max(0, toMinor(gross, currency) - (discount || 0));
}
