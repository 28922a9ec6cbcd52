import { z } from 'zod';
import { idSchema, requiredText } from '../input';
import { compact } from '../search/search';

export const MAX_NICKNAME_LENGTH = 60;

export const nicknameSchema = z.object({
  /** What buyers call the product, such as "đầm hoa". A number alone would be read as a count. */
  nickname: requiredText(MAX_NICKNAME_LENGTH).refine(
    (words) => /\p{L}/u.test(words) && compact(words).length > 1,
    'format',
  ),
  productId: idSchema,
});

/** The id is the nickname's words joined, so a nickname means one product whichever till adds it. */
export type Nickname = z.output<typeof nicknameSchema> & { id: string };

export function nicknameOf(taught: z.output<typeof nicknameSchema>): Nickname {
  return { ...taught, id: compact(taught.nickname) };
}
