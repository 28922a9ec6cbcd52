import type { parseReply } from '@shared/api/fileSchemas';
import { fullName, variantTitle } from '@shared/catalogue/product';
import type { ChatDraft } from '@shared/chat/draft';
import { found } from '@shared/refusal';
import type { Shop } from '@shared/shop/shop';
import type { z } from 'zod';
import type { Books } from '../books/db/books';
import { readChat } from '../books/queries/chat';
import { loadWards } from '../host/wards';

type Reply = z.output<typeof parseReply>;

/** The reply's top-level fields repeat the first order, for clients that expect one order in a message. */
export async function parseForApi(books: Books, shop: Shop, text: string): Promise<Reply> {
  const { drafts, products } = await readChat(books, text, await loadWards(), shop);
  const orderOf = (draft: ChatDraft): Reply['orders'][number] => {
    const { name, phone, address, wardChoices, shipping, deposit, note, unsure } = draft;
    const { street, ward, province, former } = address;
    const lines = draft.lines.map(({ productId, variantId, quantity, text: words }) => {
      const product = found(products.find(({ id }) => id === productId));
      const variant = product.variants.find(({ id }) => id === variantId);
      const title = variant ? variantTitle(variant) : '';
      return { sku: variant?.sku ?? null, name: fullName(product.name, title), quantity, text: words };
    });
    return {
      name,
      phone,
      address: { street, ward, province, former },
      wardChoices,
      lines,
      shipping,
      deposit,
      note,
      unsure,
    };
  };
  return { ...orderOf(drafts[0]), orders: drafts.map(orderOf) };
}
