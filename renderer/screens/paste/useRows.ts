import { allot } from '@shared/chat/allot';
import { parsePhone } from '@shared/customers/phone';
import { decimalSchema } from '@shared/input';
import { type Minor, dec } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import type { Basket, Channel } from '@shared/selling/basket';
import { agreed, quoteBasket } from '@shared/selling/quote';
import { useMemo } from 'react';
import { customerWithPhone, readSheetContext } from '../../books/queries/chat';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { type Draft, hasDoubts } from './draft';
import { basketOf } from './ordering';

/** A draft with its price and its share of the stock. */
export interface Row {
  draft: Draft;
  /** Null when the draft cannot be placed as it is. */
  order: { basket: Basket; total: Minor } | null;
  problem: Refusal | null;
  /** The quantity allocated to each line. */
  given: string[];
  isShort: boolean;
  needsCheck: boolean;
  isTicked: boolean;
}

/** Undefined until the prices and stock of every product in the drafts have been read. */
export function useRows(drafts: readonly Draft[], channel: Channel, oversells: boolean): Row[] | undefined {
  const session = useSession();
  const { books, shop } = session;
  const ids = JSON.stringify(
    [...new Set(drafts.flatMap(({ lines }) => lines.map(({ productId }) => productId)))].sort(),
  );
  const read = useLiveQuery(
    async () => ({
      ids,
      ...(await readSheetContext(books.db, shop, JSON.parse(ids) as string[], new Date().toISOString())),
    }),
    [books, shop, ids],
  );

  // A buyer who is known by their phone may have their group's prices.
  const phones = JSON.stringify(
    read?.context.priceLists.some(({ group }) => group) ? drafts.map(({ phone }) => phone) : [],
  );
  const known = useLiveQuery(
    async () =>
      new Map(
        await Promise.all(
          (JSON.parse(phones) as string[]).map(
            async (phone) =>
              [phone, await customerWithPhone(books.db, parsePhone(phone, shop.country) ?? '')] as const,
          ),
        ),
      ),
    [books, shop, phones],
  );

  return useMemo(() => {
    if (read?.ids !== ids) return undefined;
    const { context, available } = read;
    const asked = drafts
      .flatMap(({ lines, placed }) => (placed ? [] : lines))
      .filter(({ quantity }) => decimalSchema.safeParse(quantity).success);
    const shares = allot(asked, oversells ? new Map() : available);
    const shareOf = new Map(asked.map((line, index) => [line, shares[index]]));

    return drafts.map((draft): Row => {
      const given = draft.lines.map((line) => shareOf.get(line) ?? line.quantity);
      const isShort = draft.lines.some(
        (line) => shareOf.has(line) && dec(shareOf.get(line) ?? 0).lt(line.quantity),
      );
      const row = { draft, given, isShort, order: null, problem: null, needsCheck: false, isTicked: false };
      if (draft.placed) return row;
      try {
        const basket = basketOf(session, draft, { channel, zones: context.zones, given });
        const { total } = agreed(
          quoteBasket(basket, { ...context, customer: known?.get(draft.phone) ?? null }),
          null,
        ).totals;
        const needsCheck = draft.isTicked !== true && (isShort || hasDoubts(draft));
        return { ...row, order: { basket, total }, needsCheck, isTicked: draft.isTicked ?? !needsCheck };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { ...row, problem: error, needsCheck: true };
      }
    });
  }, [session, drafts, channel, oversells, read, ids, known]);
}
