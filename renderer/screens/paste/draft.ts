import { type Address, blankAddress } from '@shared/addresses/address';
import type { Product } from '@shared/catalogue/product';
import type { ChatDraft, ChatField } from '@shared/chat/draft';
import type { ChatLine } from '@shared/chat/lines';
import { formatPhone } from '@shared/customers/phone';
import { type Minor, toMinor } from '@shared/money/money';
import type { SaleResult } from '../../books/commands/sales';
import { newId } from '../../books/db/ids';
import { customerWithPhone, readChat, findDuplicateOrders } from '../../books/queries/chat';
import type { Session } from '../../controls/session';
import { loadWards } from '../../host/wards';

export interface DraftLine extends ChatLine {
  product: Product;
  /** What the buyer called the product, set once staff have corrected the match. It can be saved for future pastes. */
  nickname?: string;
}

/** A pasted order while staff check it. Editing a field clears its mark as doubtful. */
export interface Draft extends Omit<ChatDraft, 'address' | 'lines' | 'shipping' | 'deposit'> {
  /** Becomes the order's id, so that a draft can be placed only once. */
  id: string;
  /** The id for the buyer, if they are a new customer. It stays the same on a retry. */
  customerId: string;
  address: Address;
  lines: DraftLine[];
  shipping: Minor | null;
  deposit: Minor | null;
  isDepositSeen: boolean;
  /** The same phone has a recent order for some of the same goods. */
  mayRepeat: boolean;
  /** Whether staff want to place the order. If null, it is placed only when the draft has no doubts. */
  isTicked: boolean | null;
  isEdited: boolean;
  placed: SaleResult | null;
  /** Why the last try to place it was refused. */
  error: unknown;
}

export interface Sheet {
  drafts: Draft[];
  skipped: string[];
}

export function hasAddress({ street, ward, province, former }: Address | ChatDraft['address']): boolean {
  return (street + ward + province + former).trim() !== '';
}

/** A field that the buyer left out is not flagged: on a livestream the address comes later, and a phone can replace a name. */
function isRealDoubt(
  field: ChatField,
  { name, phone, address, note, unknown }: ChatDraft,
  isSent: boolean,
): boolean {
  if (field === 'name') return name !== '' || phone === '';
  if (field === 'phone') return phone !== '' || isSent;
  if (field !== 'street' && field !== 'ward' && field !== 'province') return true;
  // A number in the note may be an address that was not understood.
  const rest = unknown.reduce((left, { text }) => left.replace(text, ''), note);
  return hasAddress(address) || (field === 'street' && /\d+(\/\d+)* \p{L}+ \p{L}+/u.test(rest));
}

async function draftOf(
  { books, shop }: Session,
  read: ChatDraft,
  products: readonly Product[],
): Promise<Draft> {
  const known = read.phone ? await customerWithPhone(books.db, read.phone) : undefined;
  const usual = hasAddress(read.address) ? undefined : known?.addresses[0];
  const address = usual ?? { ...blankAddress(shop.country), ...read.address };
  const lines = read.lines.flatMap((line) =>
    products.filter(({ id }) => id === line.productId).map((product) => ({ ...line, product })),
  );
  const minor = (amount: string | null): Minor | null =>
    amount === null ? null : toMinor(amount, shop.currency);
  const twins = known
    ? await findDuplicateOrders(books, shop, read.phone, lines, new Date().toISOString())
    : [];
  return {
    ...read,
    id: newId(),
    customerId: newId(),
    name: read.name || (known?.name ?? ''),
    phone: formatPhone(read.phone, shop.country),
    address,
    lines,
    shipping: minor(read.shipping),
    deposit: minor(read.deposit),
    unsure: read.unsure.filter((field) => isRealDoubt(field, read, hasAddress(address))),
    isDepositSeen: false,
    mayRepeat: twins.length > 0,
    isTicked: null,
    isEdited: false,
    placed: null,
    error: null,
  };
}

export async function readSheet(session: Session, text: string): Promise<Sheet> {
  const { drafts, skipped, products } = await readChat(session.books, text, await loadWards(), session.shop);
  return { drafts: await Promise.all(drafts.map((draft) => draftOf(session, draft, products))), skipped };
}

/** When a paste is parsed again, keeps the edited or placed draft of each buyer whose message has not changed. */
export function keepingWork(fresh: Sheet, earlier: Sheet | undefined): Sheet {
  const worked = new Set(earlier?.drafts.filter(({ isEdited, placed }) => isEdited || placed));
  const drafts = fresh.drafts.map((draft) => {
    const at = draft.lines[0]?.claims[0]?.at;
    const same = [...worked].filter(({ text }) => text === draft.text);
    // Two people may write the same comment.
    const isAlone = fresh.drafts.filter(({ text }) => text === draft.text).length === 1;
    const kept = same.find(
      (other) => isAlone || other.lines[0]?.claims[0]?.at === at || other.name === draft.name,
    );
    if (kept) worked.delete(kept);
    return kept ?? draft;
  });
  return { ...fresh, drafts };
}

function valueOf(draft: Draft, field: ChatField): unknown {
  if (field === 'deposit') return draft.isDepositSeen || `${draft.deposit}`;
  // Choosing a ward settles its province too.
  if (field === 'province') return draft.address.ward + draft.address.province;
  return field === 'street' || field === 'ward' ? draft.address[field] : draft[field];
}

export function edited(draft: Draft, changes: Partial<Draft>): Draft {
  const next = { ...draft, ...changes, isEdited: true, error: null };
  return { ...next, unsure: draft.unsure.filter((field) => valueOf(next, field) === valueOf(draft, field)) };
}

export function hasDoubts({ unsure, lines, unknown, mayRepeat, deposit, isDepositSeen }: Draft): boolean {
  const isUnseen = Boolean(deposit) && !isDepositSeen;
  return unsure.length + unknown.length > 0 || lines.some((line) => line.unsure) || mayRepeat || isUnseen;
}
