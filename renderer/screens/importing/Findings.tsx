import { Group, Stack } from '@mantine/core';
import { isPlainNotice } from '@shared/importing/notices';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Stat } from '../../controls/Figures';
import { Hint, Warning } from '../../controls/Page';
import { useFormats } from '../../controls/session';
import { translateKey } from '../../language/i18n';
import { noticeText } from '../../spreadsheets/problems';
import type { Preview } from '../../spreadsheets/worker';

/** The file's totals, and whatever in it is not taken as it stands. */
export function Findings({
  totals: { counts, amounts },
  notices,
}: Pick<Preview, 'totals' | 'notices'>): ReactElement {
  const { t } = useTranslation();
  const { number, money } = useFormats();
  const figures = [
    ...Object.entries(counts).map(([name, count]) => [name, number(String(count))]),
    ...Object.entries(amounts).map(([name, amount]) => [name, money(amount)]),
  ];
  return (
    <Stack gap={6} component="section" aria-label={t('importing.inTheFile')}>
      <Group grow gap="xs">
        {figures.map(([name, text]) => (
          <Stat key={name} label={translateKey(`importing.totals.${name}`)}>
            {text}
          </Stat>
        ))}
      </Group>
      {notices
        .toSorted((a, b) => Number(isPlainNotice(a)) - Number(isPlainNotice(b)))
        .map((notice) =>
          isPlainNotice(notice) ? (
            <Hint key={notice.code}>{noticeText(notice)}</Hint>
          ) : (
            <Warning key={notice.code}>{noticeText(notice)}</Warning>
          ),
        )}
    </Stack>
  );
}
