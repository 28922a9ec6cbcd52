import { useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from '../../controls/session';
import { useAll } from '../../controls/useQuery';
import { type AccountNamer, accountNamer } from '../../language/accounts';

export function useAccountNames(): AccountNamer {
  const { t } = useTranslation();
  const { tills } = useSession();
  const funds = useAll('funds');
  return useMemo(() => accountNamer(tills, funds ?? [], t), [tills, funds, t]);
}
