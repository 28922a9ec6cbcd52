import { type Taxpayer, taxpayerSchema } from '@shared/tax/taxpayer';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Section } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { EInvoicingFields } from '../eInvoices/EInvoicingFields';
import { SettingsForm } from '../settings/ShopSettings';
import { HouseholdFields, TaxpayerKinds } from './TaxpayerFields';

export function TaxpayerSettings(): ReactElement {
  const { t } = useTranslation();
  const { mode } = useSession().shop;
  return (
    <SettingsForm>
      {({ value, onChange }) => {
        // The draft starts as a stored taxpayer or a parsed one, so it has every field.
        const taxpayer = value.taxpayer as Taxpayer | null | undefined;
        const { [mode]: settings, ...otherMode } = value.eInvoicing ?? {};
        return (
          <>
            <Section title={t('tax.whatKind')}>
              <TaxpayerKinds
                value={taxpayer?.kind}
                onChange={(kind) =>
                  onChange({ taxpayer: taxpayer ? { ...taxpayer, kind } : taxpayerSchema.parse({ kind }) })
                }
              />
            </Section>
            {taxpayer && (
              <EInvoicingFields
                isVat={taxpayer.kind === 'company'}
                value={settings}
                onChange={(next) =>
                  onChange({ eInvoicing: next ? { ...otherMode, [mode]: next } : otherMode })
                }
              />
            )}
            {taxpayer && taxpayer.kind !== 'company' && (
              <HouseholdFields
                value={taxpayer}
                onChange={(changes) => onChange({ taxpayer: { ...taxpayer, ...changes } })}
              />
            )}
          </>
        );
      }}
    </SettingsForm>
  );
}
