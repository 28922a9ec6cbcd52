import { Button, Checkbox, Popover, Stack } from '@mantine/core';
import { IconColumns3 } from '@tabler/icons-react';
import { type ReactElement, memo } from 'react';
import { useTranslation } from 'react-i18next';
import { setPreferences } from '../../../controls/preferences';
import { usePreferences } from '../../../host/preferences';
import { OPTIONAL_COLUMNS } from './columns';

function Choices(): ReactElement {
  const { t } = useTranslation();
  const hidden = usePreferences((preferences) => preferences.hiddenOrderColumns);
  return (
    <Stack gap="xs">
      {OPTIONAL_COLUMNS.map((id) => (
        <Checkbox
          key={id}
          label={t(`orders.columns.${id}`)}
          checked={!hidden.includes(id)}
          onChange={({ target }) =>
            setPreferences({
              hiddenOrderColumns: target.checked ? hidden.filter((other) => other !== id) : [...hidden, id],
            })
          }
        />
      ))}
    </Stack>
  );
}

export const ColumnChooser = memo(function ColumnChooser(): ReactElement {
  const { t } = useTranslation();
  return (
    <Popover position="bottom-end" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button variant="default" size="xs" leftSection={<IconColumns3 size={15} />}>
          {t('orders.chooseColumns')}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Choices />
      </Popover.Dropdown>
    </Popover>
  );
});
