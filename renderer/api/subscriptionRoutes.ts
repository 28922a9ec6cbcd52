import type { subscriptionQuery, subscriptionsReply } from '@shared/api/schemas';
import { toMajor } from '@shared/money/money';
import { goodsName } from '@shared/selling/goods';
import type { z } from 'zod';
import { findSubscriptions, readRecurringAmount } from '../books/queries/billing';
import type { ApiContext } from './handler';
import { cursorForApi, pagingFromApi } from './replies';

export async function listSubscriptions(
  query: z.output<typeof subscriptionQuery>,
  { books, shop }: ApiContext,
): Promise<z.output<typeof subscriptionsReply>> {
  const filter = { query: query.q, facets: query.status ? [`status:${query.status}`] : [] };
  const { rows, next } = await findSubscriptions(books, shop, filter, pagingFromApi(query));
  const now = new Date().toISOString();
  const items = rows.map(async (subscription) => {
    const { id, status, goods, renewsAt, endsAtRenewal, currency, customer } = subscription;
    return {
      id,
      status,
      name: goodsName(goods),
      quantity: goods.quantity,
      recurringAmount: toMajor(await readRecurringAmount(books.db, shop, subscription, now), currency),
      renewsAt,
      endsAtRenewal,
      credit: toMajor(subscription.credit, currency),
      orderId: subscription.firstOrder.id,
      customer: customer && { id: customer.id, name: customer.name },
    };
  });
  return { items: await Promise.all(items), next: cursorForApi(next) };
}
