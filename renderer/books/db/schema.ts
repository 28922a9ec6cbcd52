import type { DueInvoice } from '@shared/billing/dueInvoice';
import type { Subscription } from '@shared/billing/subscription';
import type { Image } from '@shared/catalogue/image';
import type { Nickname } from '@shared/catalogue/nickname';
import type { Product } from '@shared/catalogue/product';
import type { CarrierCharge } from '@shared/cod/cod';
import type { CodQuestion, ImportedStatement } from '@shared/cod/statement';
import { type CustomerEntry } from '@shared/customers/account';
import type { Customer } from '@shared/customers/customer';
import type { CustomerLink } from '@shared/customers/link';
import type { IssuedDocument } from '@shared/documents/document';
import type { Series } from '@shared/documents/series';
import type { EInvoice, LookupCode } from '@shared/eInvoices/eInvoice';
import type { SavedMapping } from '@shared/importing/mapping';
import type { PastOrder } from '@shared/importing/pastOrder';
import type { Part } from '@shared/host/storage';
import type { ItemMatch } from '@shared/importing/trade';
import type { ImportRun, ImportStep } from '@shared/importing/undo';
import type { Head } from '@shared/journal/entry';
import type { Erasure } from '@shared/journal/erasure';
import type { Stamps } from '@shared/journal/merge';
import type { Job, SyncAlert } from '@shared/online/job';
import type { HistoryEntry } from '@shared/orders/history';
import type { Item, Order } from '@shared/orders/order';
import type { Tally } from '@shared/orders/tallies';
import type { GatewayPayment, SavedCard } from '@shared/payments/gatewayPayment';
import type { Transaction } from '@shared/payments/transaction';
import type { Transfer } from '@shared/payments/transfer';
import { type Fund } from '@shared/postings/accounts';
import { type Slip } from '@shared/postings/slip';
import type { Coupon } from '@shared/pricing/coupon';
import { type ListPrice, type PriceList } from '@shared/pricing/priceList';
import type { PurchaseOrder } from '@shared/purchasing/purchaseOrder';
import type { StockDocument } from '@shared/purchasing/stockDocument';
import type { Supplier, SupplierPayment } from '@shared/purchasing/supplier';
import type { Refund } from '@shared/refunds/refund';
import type { Cart, ParkedCart } from '@shared/selling/cart';
import type { CashMove, Shift } from '@shared/shifts/shift';
import type { Carrier } from '@shared/shipping/carrier';
import type { HandOver } from '@shared/shipping/handOver';
import type { LabelRecord } from '@shared/shipping/label';
import type { Shipment } from '@shared/shipping/shipment';
import type { ShippingClass, ShippingZone } from '@shared/shipping/zones';
import type { Fact } from '@shared/shop/moment';
import type { Shop, Till } from '@shared/shop/shop';
import type { StaffMember } from '@shared/staff/staff';
import type { StockLevel, StockMovement } from '@shared/stock/stock';
import type { CountEntry, StockTake } from '@shared/stock/stockTake';
import type { TaxClass } from '@shared/tax/taxClass';
import { Dexie, type Table } from 'dexie';

/** The books: every write to these tables is in the journal. Each is declared in `tables.ts`. */
export interface Rows {
  shop: Shop;
  tills: Till;
  series: Series;
  /** The running counts of each shift. */
  tallies: Tally;
  pastOrders: PastOrder;
  itemMatches: ItemMatch;
  importMappings: SavedMapping;
  imports: ImportRun;
  importSteps: ImportStep;
  staff: StaffMember;
  /** The current holder of a subject that has been handed between tills, and the number of hand-offs. */
  holds: { id: string; till: string; turn: number };
  images: Image;
  products: Product;
  nicknames: Nickname;
  stock: StockLevel;
  movements: StockMovement;
  suppliers: Supplier;
  supplierPayments: SupplierPayment;
  stockDocuments: StockDocument;
  purchaseOrders: PurchaseOrder;
  stockTakes: StockTake;
  countEntries: CountEntry;
  customers: Customer;
  taxClasses: TaxClass;
  shippingClasses: ShippingClass;
  shippingZones: ShippingZone;
  coupons: Coupon;
  priceLists: PriceList;
  listPrices: ListPrice;
  parkedCarts: ParkedCart;
  orders: Order;
  items: Item;
  transactions: Transaction;
  refunds: Refund;
  shipments: Shipment;
  labels: LabelRecord;
  handOvers: HandOver;
  carriers: Carrier;
  carrierCharges: CarrierCharge;
  statements: ImportedStatement;
  /** Findings of Verify that someone has looked at, by `findingKey`. */
  reviews: Fact;
  erasures: Erasure;
  codQuestions: CodQuestion;
  shifts: Shift;
  cashMoves: CashMove;
  funds: Fund;
  slips: Slip;
  customerEntries: CustomerEntry;
  history: HistoryEntry;
  documents: IssuedDocument;
  eInvoices: EInvoice;
  lookupCodes: LookupCode;
  prints: Fact & { documentId: string };
  jobs: Job;
  alerts: SyncAlert;
  gatewayPayments: GatewayPayment;
  customerLinks: CustomerLink;
  cards: SavedCard;
  transfers: Transfer;
  subscriptions: Subscription;
  dueInvoices: DueInvoice;
}

export type TableName = keyof Rows;

/** `index` holds the keys that the table declares for the row. It is derived on writing, and is not in the journal. */
export type Stored<Row> = Row & { index?: string[] };

export type BookTables = { [Name in TableName]: Table<Stored<Rows[Name]>, string> } & {
  /** Counters and daily totals, derived from the rows above. Read them through `completeSums`. */
  sums: Table<Sum, string>;
  summaries: Table<Chunk, number>;
  stamps: Table<Stamps, string>;
  local: Table<LocalValues[keyof LocalValues], keyof LocalValues>;
};

/**
 * `counts` is the total, and `shares` holds what each table adds to it, so that one table's part can be
 * recalculated alone.
 */
export interface Sum extends Tally {
  shares: Partial<Record<TableName, Tally['counts']>>;
}

/** Some summaries of one table, as they are stored. */
export interface Chunk {
  table: TableName;
  /** An array of summaries. JSON is read faster than IndexedDB's own format. */
  json: string;
  /** The ids of rows that are gone. */
  removed: string[];
}

/** A derived part of a table that is not complete yet. */
export interface BackfillTask {
  table: TableName;
  part: 'keys' | 'summary' | 'sums';
  /** The rows up to this id are done. */
  after: string;
  /** True while the table's old share is being taken out of the sums. `after` is then the id of a sum. */
  isClearing: boolean;
}

/** Enough of one of this till's commands to answer it when it is repeated. */
export interface CommandRow {
  id: string;
  request: string | undefined;
  result: unknown;
}

export type Key = string | number;

/** The rows of a group of tables from one key up to the next segment's, and the checkpoint's files that hold them. */
export interface Segment {
  group: string;
  from: Key;
  parts: Part[];
}

export type SegmentId = [group: string, from: Key];

/** The rows as they were before a command. Undefined stands for a row that it added. */
export type EarlierRows = [table: string, key: Key, row: unknown][];

export interface JournalRow extends Head {
  commandId: string;
  line: string;
}

/** What this window remembers outside the books. */
export interface LocalValues {
  cart: Cart;
  /** A delivery or another sheet that is being filled in. The screen that wrote it knows its shape. */
  [sheet: `sheet|${string}`]: object;
  /** The last entry known to have reached the data folder. */
  confirmed: number;
  /** The data to undo this till's last entry, in case it never reached the data folder. */
  undo: { hash: string; rows: EarlierRows };
  /** How many erasures have been applied to the summaries and to the journal entries kept in IndexedDB. */
  erased: number;
  /** Dexie's version when the segments were laid out. */
  segmentsOf: number;
  /** The database's version. Without it, the database is rebuilt from the journal. */
  layout: number;
  /** The declared version of each derived part, such as `orders.sums`, when the books were last opened. */
  versions: Record<string, number | undefined>;
  backfill: BackfillTask[];
  /** How far the other tills' journals are in the database, and the latest clock and time in any entry replayed. */
  others: { heads: Record<string, Head>; clock: number; lastAt?: string };
  [wrongPins: `pin|${string}`]: { failures: number; at: number };
  /** How far each provider's lists have been read. Losing one only means reading them again. */
  [cursor: `cursor|${string}`]: string;
}

export interface Tables extends BookTables {
  /** This till's latest journal entries, which can repair the journal in the data folder. */
  journal: Table<JournalRow, number>;
  commands: Table<CommandRow, string>;
  segments: Table<Segment, SegmentId>;
  /** The segments whose rows have changed since their files were written. */
  dirtySegments: Table<Omit<Segment, 'parts'>, SegmentId>;
  /** The files of a checkpoint that are not in the database yet. The lowest rank is loaded first. */
  pendingParts: Table<Part & { rank: number }, string>;
}

export type Database = Dexie & Tables;

/** One transaction. Its tables are bound to it, so a stray await fails loudly instead of writing outside it. */
export function writeTransaction<Result>(
  db: Database,
  work: (tables: Tables) => Promise<Result>,
): Promise<Result> {
  return db.transaction('rw', db.tables, async (transaction) => work(transaction as unknown as Tables));
}
