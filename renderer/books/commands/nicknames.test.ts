import { EMPTY_DIRECTORY } from '@shared/addresses/directory';
import { openVerifiedShop, refusal } from '@test/support/books';
import { expect, test } from 'vitest';
import { readChat } from '../queries/chat';
import { readShop } from '../queries/rows';
import { forgetNickname, teachNickname } from './nicknames';

test('a nickname finds its product until it is given to another or forgotten', async () => {
  const shop = await openVerifiedShop();
  const [bag, clip] = [
    await shop.product('Túi tote', 100),
    await shop.product('Kẹp tóc', 50, { variant: { sku: 'A12-01' } }),
  ];
  const found = async (text: string) =>
    (await readChat(shop.books, text, EMPTY_DIRECTORY, await readShop(shop.db))).drafts[0].lines.map(
      ({ productId }) => productId,
    );

  expect([await found('2 gio vai'), await found('a12 x2')]).toEqual([[], [clip.id]]);
  await shop.run(teachNickname, { nickname: 'Giỏ vải', productId: bag.id });
  expect(await found('2 gio vai')).toEqual([bag.id]);
  await shop.run(teachNickname, { nickname: 'giỏ vải', productId: clip.id });
  expect(await found('2 gio vai')).toEqual([clip.id]);
  await shop.run(forgetNickname, { id: 'giovai' });
  expect(await found('2 gio vai')).toEqual([]);

  await expect(shop.run(teachNickname, { nickname: '12', productId: bag.id })).rejects.toMatchObject(
    refusal('invalid', { field: 'nickname' }),
  );
  await expect(shop.run(teachNickname, { nickname: 'giỏ', productId: 'none' })).rejects.toMatchObject(
    refusal('notFound'),
  );
});
