import { useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { readAll } from '../../books/queries/rows';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { type AccountNamer, accountNamer } from '../../language/accounts';

export function useAccountNames(): AccountNamer {
  const { t } = useTranslation();
  const { books, tills } = useSession();
  const funds = useLiveQuery(() => readAll(books.db, 'funds'), [books]);
  return useMemo(() => accountNamer(tills, funds ?? [], t), [tills, funds, t]);
}
