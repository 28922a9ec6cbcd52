import type { ApiCall } from '@shared/api/relay';
import { ROUTES, type RouteName } from '@shared/api/routes';
import type { Shop } from '@shared/shop/shop';
import { z } from 'zod';
import { Books, type RunOptions } from '../books/db/books';
import type { Formats } from '../language/formats';

export interface ApiContext {
  books: Books;
  shop: Shop;
  formats: Formats;
  call: ApiCall;
  /** The actor, and the id that makes a repeat of the request take effect once. */
  options: RunOptions;
}

type Replied<Name extends RouteName> = (typeof ROUTES)[Name]['reply'] extends z.ZodType
  ? z.input<(typeof ROUTES)[Name]['reply']>
  : Blob;

export type Handlers = {
  [Name in RouteName]: (
    input: z.output<(typeof ROUTES)[Name]['request']>,
    context: ApiContext,
  ) => Promise<Replied<Name>>;
};
