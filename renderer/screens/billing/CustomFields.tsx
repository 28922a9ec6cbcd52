import { Anchor } from '@mantine/core';
import type { CustomField } from '@shared/billing/plan';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { CheckField, TextField } from '../../controls/Fields';
import { Labelled } from '../../controls/Figures';
import { Repeated } from '../../controls/Repeated';
import { copyText } from '../../controls/clipboard';
import { useNotifyingAction } from '../../controls/useAction';

export function CustomFieldsEditor({
  fields,
  onChange,
  namesOnly,
}: {
  /** For a plan, whose subscribers each have their own values. */
  namesOnly?: boolean;
  fields: CustomField[];
  onChange: (fields: CustomField[]) => void;
}): ReactElement {
  const { t } = useTranslation();
  return (
    <Repeated
      mayBeEmpty
      value={fields}
      addLabel={t('billing.addField')}
      blank={() => ({ name: '', value: '', isSecret: false })}
      onChange={onChange}
    >
      {(bind, { isSecret }) => (
        <>
          <TextField flex={namesOnly ? 1 : '0 0 170px'} label={t('billing.fieldName')} {...bind('name')} />
          {!namesOnly && (
            <TextField
              flex={1}
              label={t('billing.fieldValue')}
              type={isSecret ? 'password' : 'text'}
              autoComplete="off"
              {...bind('value')}
            />
          )}
          <CheckField mb={8} label={t('billing.secret')} {...bind('isSecret')} />
        </>
      )}
    </Repeated>
  );
}

/** A secret is masked. It can be copied by whoever has to set the service up. */
export function CustomFieldList({ fields }: { fields: CustomField[] }): ReactElement {
  const { t } = useTranslation();
  const attempt = useNotifyingAction();
  return (
    <>
      {fields
        .filter(({ value }) => value !== '')
        .map(({ name, value, isSecret }) => (
          <Labelled key={name} label={name}>
            {isSecret ? (
              <>
                ••••••{' '}
                <Anchor component="button" inherit onClick={() => attempt(() => copyText(value))}>
                  {t('common.copy')}
                </Anchor>
              </>
            ) : (
              value
            )}
          </Labelled>
        ))}
    </>
  );
}
