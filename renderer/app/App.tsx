import { MantineProvider } from '@mantine/core';
import { useColorScheme } from '@mantine/hooks';
import { Notifications } from '@mantine/notifications';
import { numberFormats } from '@shared/money/format';
import { timeFormats } from '@shared/time/format';
import { useLiveQuery } from 'dexie-react-hooks';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { I18nextProvider } from 'react-i18next';
import type { Books } from '../db/books';
import { i18n } from '../language/i18n';
import { SetUpScreen } from '../setup/SetUpScreen';
import { Outbox } from '../sync/Outbox';
import { HaltDialog } from './HaltDialog';
import { Shell } from './Shell';
import { StartScreen } from './StartScreen';
import { languageOf, usePreferences } from './preferences';
import { SessionContext } from './session';
import { useStartUp } from './startUp';
import { cssVariables, theme } from './theme';

function OpenBooks({ books }: { books: Books }): ReactElement {
  const language = usePreferences(languageOf);
  const shop = useLiveQuery(async () => (await books.db.shop.get('shop')) ?? null, [books]);
  const [outbox] = useState(() => new Outbox(books));
  useEffect(() => outbox.start(), [outbox]);
  const session = useMemo(
    () =>
      shop && {
        books,
        outbox,
        shop,
        language,
        formats: { ...numberFormats(shop.currency, language), ...timeFormats(shop.timeZone, language) },
      },
    [books, outbox, shop, language],
  );
  return (
    <>
      {session === null && <SetUpScreen books={books} />}
      {session && (
        <SessionContext value={session}>
          <Shell />
        </SessionContext>
      )}
      <HaltDialog books={books} />
    </>
  );
}

export function App({ nonce }: { nonce: string }): ReactElement {
  const state = useStartUp();
  const chosen = usePreferences((preferences) => preferences.colorScheme);
  const system = useColorScheme(undefined, { getInitialValueInEffect: false });
  return (
    <I18nextProvider i18n={i18n}>
      <MantineProvider
        theme={theme}
        cssVariablesResolver={cssVariables}
        forceColorScheme={chosen === 'auto' ? system : chosen}
        getStyleNonce={() => nonce}
      >
        <Notifications position="bottom-center" limit={3} />
        {state.stage === 'open' ? <OpenBooks books={state.books} /> : <StartScreen state={state} />}
      </MantineProvider>
    </I18nextProvider>
  );
}
