import { isInVietnam } from '@shared/tax/taxpayer';
import { type TaxWarning, taxWarnings } from '@shared/tax/warnings';
import type { Day } from '@shared/time/days';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readYearRevenue } from '../../books/queries/tax';
import { LinkTo } from '../../controls/LinkTo';
import { Warning } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { ruleValue } from '../../documents/taxBooks/book';

export function TaxWarnings({ today, hasLink }: { today: Day; hasLink?: boolean }): ReactElement[] {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const warnings = useLiveQuery(
    async () =>
      isInVietnam(shop)
        ? taxWarnings(shop.taxpayer, today, await readYearRevenue(books.db, shop, today))
        : [],
    [books, shop, today],
  );
  const textOf = (warning: TaxWarning): string => {
    if (warning.kind === 'filing')
      return t(`tax.filings.${warning.form}`, { date: formats.day(warning.day) });
    const { kind, rule, revenue } = warning;
    const figures = { amount: formats.money(revenue), limit: ruleValue(rule, formats), source: rule.source };
    return `${t(`tax.${kind}`, figures)} ${t(`tax.above.${rule.name as 'threshold'}`)}`;
  };
  return (warnings ?? []).map(textOf).map((text) => (
    <Warning key={text} flex="none">
      {text}{' '}
      {hasLink && (
        <LinkTo screen="money" id="tax">
          {t('money.tabs.tax')}
        </LinkTo>
      )}
    </Warning>
  ));
}
