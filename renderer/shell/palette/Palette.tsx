import { Stack, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Badge } from '../../controls/Badge';
import { Dialog } from '../../controls/Dialog';
import { Empty } from '../../controls/Page';
import { Picker, useHighlight } from '../../controls/Picker';
import { SearchBox } from '../../controls/SearchBox';
import { useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { type PaletteResult, findAnything } from './results';

export function Palette(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const close = useClose();
  const [query, setQuery] = useState('');
  const results = useLiveQuery(() => findAnything(session, query), [session, query]);
  const highlight = useHighlight(results?.length ?? 0, query);
  const attempt = useNotifyingAction();
  const open = (result: PaletteResult | undefined): unknown => {
    if (result) close();
    return result?.open();
  };
  // Looked up afresh, since Enter can come before the list has caught up.
  const enter = async (): Promise<unknown> => open((await findAnything(session, query))[highlight.index]);

  return (
    <Dialog title={t('palette.title')} size={620}>
      <Stack gap="sm">
        <SearchBox
          data-autofocus
          size="md"
          placeholder={t('palette.search')}
          value={query}
          onChange={setQuery}
          onKeyDown={(event) => highlight.onKey(event, () => attempt(enter))}
        />
        {results?.length === 0 && <Empty title={t('common.noMatch')} />}
        <Picker
          rows={results ?? []}
          keyOf={({ key }) => key}
          highlight={highlight}
          onPick={(result) => attempt(() => open(result))}
        >
          {({ group, label, detail }) => (
            <>
              <Text size="sm" truncate>
                <b>{label}</b>{' '}
                <Text span inherit c="dimmed">
                  {detail}
                </Text>
              </Text>
              {group !== 'action' && <Badge color="gray">{t(`palette.groups.${group}`)}</Badge>}
            </>
          )}
        </Picker>
      </Stack>
    </Dialog>
  );
}
