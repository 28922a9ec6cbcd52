import { Button, SimpleGrid } from '@mantine/core';
import { type EInvoiceSeries, type EInvoicing, seriesKey } from '@shared/eInvoices/settings';
import { activeTills, drawerOf, tillName } from '@shared/shop/shop';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { permit } from '../../books/commands/staff';
import { PickOne } from '../../controls/Choice';
import { CheckField, SelectField } from '../../controls/Fields';
import { Hint, Section, Warning } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { ErrorNote, useNotifyingAction } from '../../controls/useAction';
import { useOutbox } from '../../controls/useOutbox';
import { onlineFor } from '../../host/online';
import { ConnectionDialog } from '../settings/ConnectionSettings';

interface FieldsProps {
  isVat: boolean;
  value: EInvoicing | undefined;
  onChange: (value: EInvoicing | undefined) => void;
}

const nameOf = ({ template, symbol }: EInvoiceSeries): string => `${template} · ${symbol}`;

function Terms({ isVat, value, onChange }: FieldsProps & { value: EInvoicing }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, tills } = useSession();
  const attempt = useNotifyingAction();
  const connection = useOutbox().connections.find(
    ({ provider, mode }) => provider === 'viettel' && mode === shop.mode,
  );
  const [listed, setListed] = useState<{ series?: EInvoiceSeries[]; error?: unknown }>({});
  useEffect(() => {
    if (!connection) return;
    onlineFor(books, shop.mode)('listEInvoiceSeries', {}).then(
      (series) => setListed({ series }),
      (error: unknown) => setListed({ error }),
    );
  }, [books, shop.mode, connection]);

  // Form 1 is the VAT invoice and form 2 the sales invoice. An M in the symbol is for cash registers.
  const fitting = (listed.series ?? [])
    .filter(({ template }) => template.startsWith(isVat ? '1' : '2'))
    .sort((a, b) => Number(b.symbol[3] === 'M') - Number(a.symbol[3] === 'M'));
  const choices = new Map(
    [...fitting, ...Object.values(value.series)].map((series) => [nameOf(series), series]),
  );
  const optionsFor = (drawer: string): { value: string; label: string; disabled: boolean }[] =>
    [...choices].map(([name, series]) => {
      const user = activeTills(tills).find((till) => {
        const taken = value.series[drawerOf(till)];
        return drawerOf(till) !== drawer && taken && seriesKey(taken) === seriesKey(series);
      });
      const label = user ? t('eInvoices.seriesTaken', { series: name, name: tillName(user) }) : name;
      return { value: name, label, disabled: user !== undefined };
    });
  const setSeries = (drawer: string, name: string | null): void => {
    const { [drawer]: _earlier, ...others } = value.series;
    const series = choices.get(name ?? '');
    onChange({ ...value, series: series ? { ...others, [drawer]: series } : others });
  };
  const connect = async (): Promise<void> => {
    await books.run(permit, 'owner');
    openDialog(<ConnectionDialog provider="viettel" saved={connection} />);
  };
  return (
    <>
      {(!connection || listed.error !== undefined) && (
        <Button variant="light" w="fit-content" onClick={() => attempt(connect)}>
          {t('eInvoices.connect')}
        </Button>
      )}
      <ErrorNote error={listed.error} />
      {listed.series && fitting.length === 0 && (
        <Warning>{t('eInvoices.noneRegistered', { form: isVat ? 1 : 2 })}</Warning>
      )}
      <SimpleGrid cols={3} spacing="sm">
        {activeTills(tills).map((till) => {
          const series = value.series[drawerOf(till)];
          return (
            <PickOne
              key={till.id}
              label={t('eInvoices.seriesOf', { name: tillName(till) })}
              none="—"
              options={optionsFor(drawerOf(till))}
              value={series && nameOf(series)}
              onChange={(name) => setSeries(drawerOf(till), name)}
            />
          );
        })}
        <SelectField<EInvoicing['parcels']>
          label={t('eInvoices.parcels')}
          data={(['handOver', 'delivery'] as const).map((moment) => ({
            value: moment,
            label: t(`eInvoices.moments.${moment}`),
          }))}
          value={value.parcels}
          onChange={(parcels) => onChange({ ...value, parcels })}
        />
      </SimpleGrid>
      <Hint>{t('eInvoices.seriesHint')}</Hint>
    </>
  );
}

export function EInvoicingFields({ value, ...props }: FieldsProps): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const turn = (isOn: boolean): void =>
    props.onChange(
      isOn
        ? (shop.eInvoicing?.[shop.mode] ?? {
            since: new Date().toISOString(),
            parcels: 'handOver',
            series: {},
          })
        : undefined,
    );
  return (
    <Section title={t('money.tabs.eInvoices')}>
      <CheckField
        label={t('eInvoices.turnOn')}
        description={t(`eInvoices.turnOnHints.${shop.mode}`)}
        value={value !== undefined}
        onChange={turn}
      />
      {value && <Terms value={value} {...props} />}
    </Section>
  );
}
