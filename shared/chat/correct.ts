import { MAX_NICKNAME_LENGTH } from '../catalogue/nickname';
import type { Product } from '../catalogue/product';
import { compact } from '../search/search';
import { followOrder } from './changes';
import { catalogueOf } from './goods';
import type { ChatLine } from './lines';
import { phraseAt, readMessage, runsOn, textOf } from './message';
import { detailsAt } from './options';
import { asideAt, quantityAt } from './quantity';
import { OPTION_WORDS, ORDER_WORDS, SMALL_TALK } from './vocabulary';
import { takeWishes, variantFor } from './wishes';

/**
 * Reads a buyer's words again once staff have said which product they mean. The nickname is what the buyer called
 * it, or empty if that is its name anyway.
 */
export function readAs(text: string, product: Product, at: number): { lines: ChatLine[]; nickname: string } {
  const message = readMessage(text);
  const count = quantityAt(message, 0);
  const from = count && runsOn(message, count.to) ? count.to : 0;
  const ends = (to: number): boolean =>
    !runsOn(message, to) ||
    (message.tokens[to]?.gap !== '' &&
      (detailsAt(message, to, product).length + asideAt(message, to, product.unit) > 0 ||
        [SMALL_TALK, ORDER_WORDS, OPTION_WORDS].some((known) => phraseAt(message, to, known) > 0)));
  let to = from + 1;
  while (!ends(to)) to++;
  const nickname = from < message.tokens.length ? textOf(message, { from, to }) : '';

  const catalogue = catalogueOf([product], [{ id: '', nickname, productId: product.id }]);
  const { lines } = followOrder(message, takeWishes(message, catalogue, 'rest'), () => at);
  const variantId = variantFor(product, new Map());
  const plain = {
    quantity: '1',
    productId: product.id,
    variantId,
    claims: [{ at, upTo: '1' }],
    unsure: false,
  };
  const isNew =
    compact(nickname).length > 1 && compact(nickname) !== compact(product.name) && /\p{L}/u.test(nickname);
  return {
    lines: (lines.length > 0 ? lines : [plain]).map((line) => ({ ...line, text })),
    nickname: isNew && nickname.length <= MAX_NICKNAME_LENGTH ? nickname : '',
  };
}
