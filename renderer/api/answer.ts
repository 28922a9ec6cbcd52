import { type ApiAnswer, type ApiCall, errorAnswer, jsonAnswer } from '@shared/api/relay';
import { ROUTES, WEBSITE_ROUTE } from '@shared/api/routes';
import { shopRequest } from '@shared/api/schemas';
import { validate } from '@shared/input';
import { Refusal } from '@shared/refusal';
import { API_ACTOR } from '@shared/staff/staff';
import { z } from 'zod';
import { Books, type RunOptions } from '../books/db/books';
import { readRow } from '../books/queries/rows';
import { toBase64 } from '../host/base64';
import { formatsFor } from '../language/formats';
import type { ApiContext } from './handler';
import { ORDER_HANDLERS } from './orderRoutes';
import { failureForApi } from './replies';
import { SHOP_HANDLERS, setUpFromApi } from './shopRoutes';

const HANDLERS = { ...ORDER_HANDLERS, ...SHOP_HANDLERS };

export async function answerApiCall(books: Books, call: ApiCall): Promise<ApiAnswer> {
  const { route, token, once } = call;
  const shop = await readRow(books.db, 'shop', 'shop');
  const formats = shop && formatsFor(shop, 'en');
  // Refuse a website's order while the demo is open, or it would be stored in the demo's books.
  if (books.book === 'demo' && route === WEBSITE_ROUTE)
    return errorAnswer(503, 'demo', 'The demo shop is open, not the real one.');

  try {
    const options: RunOptions = { ...once, actor: { type: 'admin', id: API_ACTOR, name: token.name } };
    const input: unknown = validate(ROUTES[route].request, call.input);
    if (route === 'PUT /api/admin/shop')
      return jsonAnswer(200, await setUpFromApi(input as z.output<typeof shopRequest>, books, options));
    if (!shop || !formats) throw new Refusal('notSetUp');
    const handler = HANDLERS[route] as (input: unknown, context: ApiContext) => Promise<unknown>;
    const reply = await handler(input, { books, shop, formats, call, options });
    return reply instanceof Blob
      ? {
          status: 200,
          type: reply.type === 'text/csv' ? 'text/csv; charset=utf-8' : reply.type,
          body: await toBase64(reply),
        }
      : jsonAnswer(200, reply);
  } catch (error) {
    const { status, code, message } = failureForApi(error, formats);
    return errorAnswer(status, code, message);
  }
}
