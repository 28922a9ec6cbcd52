import { contentOf } from '@shared/eInvoices/content';
import type { EInvoice } from '@shared/eInvoices/eInvoice';
import type { EInvoiceRequest } from '@shared/eInvoices/request';
import { type EInvoiceSeries, seriesKey } from '@shared/eInvoices/settings';
import type { Connection } from '@shared/online/connection';
import { HOUR, SECOND } from '@shared/online/timing';
import { found } from '@shared/refusal';
import type { Mode, Shop } from '@shared/shop/shop';
import { addDays, shopDay } from '@shared/time/days';
import {
  recordEInvoice,
  recordEInvoiceFiles,
  recordLookupCodes,
  refuseEInvoice,
  startEInvoice,
} from '../books/commands/eInvoices';
import { BY_SYSTEM, type Books, type RunOptions } from '../books/db/books';
import { readLocal, writeLocal } from '../books/db/local';
import { ownEInvoices, usableCodes } from '../books/queries/eInvoices';
import { readRow, readRows, readShop } from '../books/queries/rows';
import { type Online, OnlineError } from '../host/online';
import type { Work } from './work';

/** A request can take 75 seconds, and the provider 90 more to process it. Resending in that time creates a second invoice. */
const WAIT_AFTER_SENDING = 165 * SECOND;
const WAIT_FOR_NUMBER = 30 * SECOND;
const WAIT_FOR_FILES = 5 * SECOND;
const CODES = { least: 300, asked: 500, days: 365 };
const FILES_AT_ONCE = 10;

const instant = (time: number): string => new Date(time).toISOString();

async function requestOf({ db }: Books, id: string, earliest: string): Promise<EInvoiceRequest> {
  const {
    kind,
    correctsId,
    documentIds,
    terms,
    dueAt,
    sent,
    buyer,
    payment,
    isPaid,
    lookupCode,
    orderNumber,
  } = found(await readRow(db, 'eInvoices', id));
  const corrected = await readRow(db, 'eInvoices', correctsId);
  const corrects = corrected && {
    number: corrected.number,
    template: found(corrected.sent).series.template,
    issuedAt: found(corrected.issuedAt),
  };
  return {
    ...contentOf(await readRows(db, 'documents', documentIds), terms),
    reference: id,
    series: found(sent).series,
    kind,
    corrects: corrects ?? null,
    // Dates cannot go back within a series, and a correction cannot come before its invoice.
    at: found([dueAt, earliest, corrects?.issuedAt ?? ''].sort().at(-1)),
    buyer,
    payment,
    isPaid,
    lookupCode,
    orderNumber,
  };
}

async function send(
  books: Books,
  { id, mode, sent }: EInvoice,
  series: EInvoiceSeries,
  online: Online,
  now: () => number,
): Promise<void> {
  const options = (): RunOptions => ({ ...BY_SYSTEM, at: instant(now()) });
  const cursor = `cursor|eInvoices|${mode}|${seriesKey(series)}` as const;
  const earliest = (await readLocal(books.db, cursor)) ?? '';
  let report = sent && (await online('findEInvoice', { reference: id }));
  if (!report) {
    if (!(await books.run(startEInvoice, { id, series }, options()))) return;
    try {
      report = await online('sendEInvoice', { invoice: await requestOf(books, id, earliest) });
    } catch (error) {
      if (!(error instanceof OnlineError && error.failure.code === 'refused')) throw error;
      return books.run(refuseEInvoice, { id, detail: error.failure.detail }, options());
    }
  }
  // The reply lacks the issue date, which a correction must cite, so look the invoice up.
  if (!report.issuedAt)
    report = (await online('findEInvoice', { reference: id }).catch(() => null)) ?? report;
  await books.run(recordEInvoice, { id, report }, options());
  await writeLocal(books.db, cursor, found([earliest, report.issuedAt ?? instant(now())].sort().at(-1)));
}

/** The series that an e-invoice goes out in. Undefined while its till has none. */
export function seriesOf({ sent, mode, drawer }: EInvoice, shop: Shop): EInvoiceSeries | undefined {
  return sent?.series ?? shop.eInvoicing?.[mode]?.series[drawer];
}

/** The first e-invoice that can be sent. A correction is skipped until the invoice that it corrects has its number. */
async function nextToSend(books: Books, shop: Shop, mode: Mode): Promise<[EInvoice, EInvoiceSeries] | null> {
  for await (const invoice of ownEInvoices(books.db, books.till, mode, 'waiting')) {
    const [series, corrected] = [
      seriesOf(invoice, shop),
      await readRow(books.db, 'eInvoices', invoice.correctsId),
    ];
    if (series && (!invoice.correctsId || corrected?.state === 'issued')) return [invoice, series];
  }
  return null;
}

async function firstOf(invoices: AsyncGenerator<EInvoice>, count: number): Promise<EInvoice[]> {
  const first: EInvoice[] = [];
  for await (const invoice of invoices) if (first.push(invoice) >= count) break;
  return first;
}

async function workIn(books: Books, shop: Shop, mode: Mode, now: () => number): Promise<Work[]> {
  const { db, till } = books;
  const lane = (name: string): Pick<Work, 'provider' | 'mode' | 'lane'> => ({
    provider: 'viettel',
    mode,
    lane: `${name}|${mode}`,
  });
  const work: Work[] = [];
  const [invoice, series] = (await nextToSend(books, shop, mode)) ?? [];
  if (invoice && series)
    work.push({
      ...lane('eInvoices'),
      key: invoice.id,
      pause: invoice.sent ? { from: Date.parse(invoice.sent.at), length: WAIT_AFTER_SENDING } : undefined,
      run: (online) => send(books, invoice, series, online, now),
    });

  for (const { id, sent } of await firstOf(ownEInvoices(db, till, mode, 'numbering'), FILES_AT_ONCE))
    work.push({
      ...lane('eInvoiceNumbers'),
      key: `number|${id}`,
      delay: WAIT_FOR_NUMBER,
      pause: { from: Date.parse(found(sent).at), length: WAIT_FOR_NUMBER },
      async run(online) {
        const report = await online('findEInvoice', { reference: id });
        if (report?.number) await books.run(recordEInvoice, { id, report }, BY_SYSTEM);
      },
    });

  const today = shopDay(instant(now()), shop.timeZone);
  if (shop.eInvoicing?.[mode] && (await usableCodes(db, till, mode, today).count()) < CODES.least)
    work.push({
      ...lane('lookupCodes'),
      key: `lookupCodes|${mode}`,
      delay: HOUR,
      async run(online) {
        const until = addDays(today, CODES.days);
        const codes = await online('reserveLookupCodes', {
          count: CODES.asked,
          until: `${until}T00:00:00.000Z`,
        });
        await books.run(recordLookupCodes, { mode, until, codes }, BY_SYSTEM);
      },
    });

  // Fetch PDF and XML files only when no invoice is ready to send, because invoices must go out the same day.
  const unfiled = invoice ? [] : await firstOf(ownEInvoices(db, till, mode, 'unfiled'), FILES_AT_ONCE);
  const last = unfiled.at(-1);
  if (last)
    work.push({
      ...lane('eInvoiceFiles'),
      key: `files|${unfiled[0]?.id}`,
      pause: { from: Date.parse(found(last.sent).at), length: WAIT_FOR_FILES },
      run: (online) => keepFiles(books, unfiled, online),
    });
  return work;
}

/** Fetches and stores e-invoices' files. A permanent failure for one invoice does not block the others. */
async function keepFiles(books: Books, invoices: readonly EInvoice[], online: Online): Promise<void> {
  const ids: string[] = [];
  let failure: Error | undefined;
  for (const { id, number, sent } of invoices) {
    try {
      await online('readEInvoiceFiles', { template: found(sent).series.template, number, onlyKeep: true });
      ids.push(id);
    } catch (error) {
      failure = error as Error;
      if (!(error instanceof OnlineError) || error.failure.retry) break;
    }
  }
  if (ids.length > 0) await books.run(recordEInvoiceFiles, { ids }, BY_SYSTEM);
  if (failure) throw failure;
}

/** A till sends its e-invoices one at a time, and only while it has the provider's keys. */
export async function eInvoiceWork(
  books: Books,
  connections: readonly Connection[],
  now: () => number,
): Promise<Work[]> {
  const modes = connections.filter(({ provider }) => provider === 'viettel').map(({ mode }) => mode);
  if (modes.length === 0) return [];
  const shop = await readShop(books.db);
  return (await Promise.all(modes.map((mode) => workIn(books, shop, mode, now)))).flat();
}
