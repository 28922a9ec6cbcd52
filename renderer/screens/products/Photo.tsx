import type { ReactElement } from 'react';
import { useImage } from '../../controls/ImageField';
import { useSession } from '../../controls/session';

export function Photo({ id }: { id: string }): ReactElement | null {
  const image = useImage(useSession().books, id);
  return image ? <img src={image} alt="" /> : null;
}
