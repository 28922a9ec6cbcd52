import { z } from 'zod';
import * as files from './fileSchemas';
import * as money from './moneySchemas';
import * as schemas from './schemas';
import * as stock from './stockSchemas';

export interface Route {
  summary: string;
  /** The JSON body, or the query of a GET. A route that takes a file has its query here. */
  request: z.ZodType;
  /** JSON of this shape, or a file of this type. */
  reply: z.ZodType | 'application/pdf' | 'text/csv';
  takesFile?: true;
}

const nothing = z.object({});
const { orderReply } = schemas;

/** Fixed paths come before those with a parameter in the same place. */
export const ROUTES = {
  'PUT /api/admin/shop': {
    summary: 'Set the shop up, or change these settings',
    request: schemas.shopRequest,
    reply: schemas.shopRequest,
  },
  'POST /api/admin/quote': {
    summary: 'Price a basket',
    request: schemas.apiBasket,
    reply: schemas.quoteReply,
  },
  'POST /api/cms/orders': {
    summary: 'Place an unpaid order at the catalogue’s prices',
    request: schemas.websiteOrder,
    reply: orderReply,
  },
  'POST /api/admin/orders': {
    summary: 'Place an order, paid or not',
    request: schemas.apiSale,
    reply: orderReply,
  },
  'GET /api/admin/orders': {
    summary: 'List orders, newest first',
    request: schemas.orderQuery,
    reply: z.object({ items: z.array(schemas.orderSummary), next: z.string().nullable() }),
  },
  'GET /api/admin/orders/export': {
    summary: 'Export the matching orders',
    request: schemas.orderQuery,
    reply: 'text/csv',
  },
  'POST /api/admin/orders/bulk-approve': {
    summary: 'Confirm orders',
    request: schemas.bulkRequest,
    reply: schemas.bulkReply,
  },
  'POST /api/admin/orders/bulk-update-status': {
    summary: 'Move orders to a status',
    request: schemas.bulkStatusRequest,
    reply: schemas.bulkReply,
  },
  'POST /api/admin/orders/bulk-print': {
    summary: 'Make shipping labels',
    request: schemas.bulkRequest,
    reply: 'application/pdf',
  },
  'POST /api/admin/orders/auto-cancel': {
    summary: 'Cancel unpaid orders whose time is up',
    request: nothing,
    reply: z.object({ cancelled: z.number() }),
  },
  'GET /api/admin/orders/:id': {
    summary: 'Read an order by its id or number',
    request: nothing,
    reply: orderReply,
  },
  'PUT /api/admin/orders/:id': {
    summary: 'Change an order’s status, payment status, notes or billing address',
    request: schemas.orderUpdate,
    reply: orderReply,
  },
  'GET /api/admin/orders/:id/history': {
    summary: 'Read an order’s history',
    request: nothing,
    reply: z.object({
      items: z.array(
        z.object({
          at: z.string(),
          action: z.string(),
          actorType: z.string(),
          actorName: z.string(),
          message: z.string(),
          actorId: z.string().nullable(),
          createdAt: z.string(),
          metadata: z
            .record(z.string(), z.unknown())
            .describe('The facts of the event, such as `oldStatus` and `newStatus`'),
        }),
      ),
    }),
  },
  'PATCH /api/admin/orders/:id/items': {
    summary: 'Replace an order’s lines',
    request: schemas.itemsUpdate,
    reply: orderReply,
  },
  'PATCH /api/admin/orders/:id/shipping': {
    summary: 'Change where an order goes',
    request: schemas.shippingUpdate,
    reply: orderReply,
  },
  'PATCH /api/admin/orders/:id/coupon': {
    summary: 'Apply or remove a coupon',
    request: schemas.couponUpdate,
    reply: orderReply,
  },
  'POST /api/admin/orders/:id/shipment': {
    summary: 'Prepare a shipment',
    request: schemas.shipmentRequest,
    reply: orderReply,
  },
  'POST /api/admin/orders/:id/check-in': {
    summary: 'Put the goods that are coming back in stock',
    request: nothing,
    reply: orderReply,
  },
  'POST /api/admin/orders/:id/refund': {
    summary: 'Refund an amount or returned goods',
    request: schemas.refundRequest,
    reply: schemas.refundReply,
  },
  'GET /api/admin/orders/:id/refund': {
    summary: 'List an order’s refunds',
    request: nothing,
    reply: schemas.refundsReply,
  },
  'GET /api/admin/orders/:id/invoice.pdf': {
    summary: 'The invoice, on A4',
    request: nothing,
    reply: 'application/pdf',
  },
  'GET /api/admin/subscriptions': {
    summary: 'List subscriptions, newest first',
    request: schemas.subscriptionQuery,
    reply: schemas.subscriptionsReply,
  },
  'POST /api/admin/parse': {
    summary: 'Read the orders in a chat message, a thread or comments',
    request: z.object({ text: z.string() }),
    reply: files.parseReply,
  },
  'POST /api/admin/import/statement': {
    summary: 'Book a carrier’s statement of cash on delivery',
    request: files.statementQuery,
    reply: files.statementReply,
    takesFile: true,
  },
  'POST /api/admin/import/:kind': {
    summary: 'Import products, customers, orders or wards',
    request: files.importQuery,
    reply: files.importReply,
    takesFile: true,
  },
  'GET /api/admin/products': {
    summary: 'List sellable variants',
    request: schemas.productQuery,
    reply: stock.productsReply,
  },
  'POST /api/admin/purchases': {
    summary: 'Book a delivery from a supplier',
    request: stock.purchaseRequest,
    reply: stock.purchaseReply,
  },
  'POST /api/admin/stock-takes': {
    summary: 'Book what was counted on the shelf',
    request: stock.stockTakeRequest,
    reply: stock.stockTakeReply,
  },
  'GET /api/admin/reports/sales': {
    summary: 'Sales over inclusive shop days',
    request: schemas.rangeQuery,
    reply: schemas.salesReply,
  },
  'GET /api/admin/reports/profit': {
    summary: 'Profit over inclusive shop days',
    request: schemas.rangeQuery,
    reply: money.profitReply,
  },
  'POST /api/admin/expenses': {
    summary: 'Book an expense',
    request: money.expenseRequest,
    reply: money.expenseReply,
  },
  'POST /api/admin/customers/:id/payments': {
    summary: "Spread one sum over a customer's debts, oldest first",
    request: money.paymentRequest,
    reply: money.paymentReply,
  },
  'POST /api/admin/customers/:id/link': {
    summary: "The private link to a customer's page, which is made if they have none",
    request: nothing,
    reply: z.object({ url: z.string() }),
  },
  'POST /api/admin/customers/:id/erase': {
    summary: "Erase a customer's personal details",
    request: nothing,
    reply: z.object({ erased: z.literal(true) }),
  },
  'GET /api/admin/verify': {
    summary: 'Verify the books',
    request: nothing,
    reply: z.object({ ok: z.boolean(), problems: z.array(z.string()) }),
  },
} satisfies Record<string, Route>;

export type RouteName = keyof typeof ROUTES;

export const ROUTE_NAMES = Object.keys(ROUTES) as RouteName[];

/** The only route that a website's token may call. */
export const WEBSITE_ROUTE: RouteName = 'POST /api/cms/orders';

export function findRoute(method: string, path: string): { route: RouteName; parameter: string } | null {
  for (const route of ROUTE_NAMES) {
    const match = new RegExp(`^${route.replaceAll('.', '\\.').replace(/:\w+/, '([^/]{1,200})')}/?$`).exec(
      `${method} ${path}`,
    );
    if (match) return { route, parameter: decodeURIComponent(match[1] ?? '') };
  }
  return null;
}
