import { nicknameOf, nicknameSchema } from '@shared/catalogue/nickname';
import { idSchema } from '@shared/input';
import { found } from '@shared/refusal';
import { z } from 'zod';
import { guarded } from '../db/command';

/** Saves a nickname for a product, replacing any earlier meaning of that nickname. */
export const teachNickname = guarded('catalogue', 'teachNickname', nicknameSchema, async (ledger, taught) => {
  found(await ledger.tables.products.get(taught.productId));
  await ledger.put('nicknames', [nicknameOf(taught)]);
});

export const forgetNickname = guarded(
  'catalogue',
  'forgetNickname',
  z.object({ id: idSchema }),
  (ledger, { id }) => ledger.remove('nicknames', [id]),
);
