import { builtInDirectory } from '@shared/addresses/builtIn';
import { type ChatContext, parsePaste } from '@shared/chat/parse';
import { CODED, PRODUCTS } from './shop';

export const directory = await builtInDirectory();

const shop = { name: 'Mây Nhỏ', phone: '028 3822 9999', currency: 'VND', bankAccount: null };

/** Reads a paste as a shop does on the day it is installed. */
export function paste(text: string, more: Partial<ChatContext> = {}) {
  return parsePaste(text, { directory, products: [...PRODUCTS, ...CODED], country: 'VN', shop, ...more });
}

export function read(text: string, more: Partial<ChatContext> = {}) {
  return paste(text, more).drafts[0];
}

/** Lines as "2 thun/Đen/M; 1 vay?", where a question mark is a doubt. */
export function goodsOf({ lines }: ReturnType<typeof read>): string {
  return lines
    .map((line) => `${line.quantity} ${line.variantId ?? line.productId}${line.unsure ? '?' : ''}`)
    .join('; ');
}
