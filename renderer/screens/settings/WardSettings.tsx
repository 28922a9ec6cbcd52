import { Button, FileButton, Group, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Section, Warning } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { SHEET_TYPES, readSheetFile } from '../../controls/sheetFiles';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useConnected } from '../../controls/useOutbox';
import { useWards } from '../../controls/useWards';
import { onlineFor } from '../../host/online';
import { forgetWards, saveWards, useDirectory } from '../../host/wards';

const ROWS_NAMED = 20;

export function WardSettings(): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const { wards, former } = useWards();
  const isLoaded = useDirectory(({ loaded }) => loaded.wards.length > 0);
  const hasGhn = useConnected(shop.mode).includes('ghn');
  const [skipped, setSkipped] = useState<number[]>([]);
  const action = useAction();
  if (shop.country !== 'VN') return null;

  const load = (read: () => Promise<string[][]>): void =>
    action.run(async () => setSkipped((await saveWards(await read())).problems.map(({ row }) => row)));
  const fromGhn = async (): Promise<string[][]> => [
    ['province', 'ward'],
    ...(await onlineFor(books, shop.mode)('fetchWards', {})).map(({ province, name }) => [province, name]),
  ];

  return (
    <Section title={t('wards.title')} hint={t('wards.hint')}>
      <Text size="sm" role="status">
        {t('wards.counts', { wards: wards.length, former: former.length })}
      </Text>
      <Group gap="xs">
        <FileButton
          accept={SHEET_TYPES}
          inputProps={{ 'aria-label': t('wards.fromFile') }}
          onChange={(file) => file && load(() => readSheetFile(file))}
        >
          {(props) => (
            <Button {...props} variant="default" loading={action.busy}>
              {t('wards.fromFile')}
            </Button>
          )}
        </FileButton>
        {hasGhn && (
          <Button variant="default" disabled={action.busy} onClick={() => load(fromGhn)}>
            {t('wards.fromGhn')}
          </Button>
        )}
        {isLoaded && (
          <Button variant="subtle" disabled={action.busy} onClick={() => action.run(forgetWards)}>
            {t('wards.useBuiltIn')}
          </Button>
        )}
      </Group>
      {skipped.length > 0 && (
        <Warning>
          {t('wards.skipped', { total: skipped.length, rows: skipped.slice(0, ROWS_NAMED).join(', ') })}
        </Warning>
      )}
      <ErrorNote error={action.error} />
    </Section>
  );
}
