import type { ReactElement } from 'react';
import { useSession } from '../app/session';
import { useImage } from '../controls/ImageField';

export function Photo({ id }: { id: string }): ReactElement | null {
  const image = useImage(useSession().books, id);
  return image ? <img src={image} alt="" /> : null;
}
