import { MantineProvider } from '@mantine/core';
import { useColorScheme } from '@mantine/hooks';
import { Notifications } from '@mantine/notifications';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { I18nextProvider } from 'react-i18next';
import type { Books } from '../books/db/books';
import { readRow, readAll } from '../books/queries/rows';
import { SessionContext } from '../controls/session';
import { useStartUp } from '../controls/startUpStage';
import { useLiveQuery } from '../controls/useLiveQuery';
import { languageOf, usePreferences } from '../host/preferences';
import { formatsFor } from '../language/formats';
import { i18n } from '../language/i18n';
import { Outbox } from '../outbox/Outbox';
import { AboutFromMenu } from '../screens/settings/About';
import { SetUpScreen } from '../screens/setup/SetUpScreen';
import { EnterTillScreen } from '../screens/tills/EnterTillScreen';
import { Boundary } from './Boundary';
import { HaltDialog } from './HaltDialog';
import { Shell } from './Shell';
import { StartScreen } from './StartScreen';
import { runInBackground } from './background';
import { cssVariables, theme } from './theme';

function OpenBooks({ books }: { books: Books }): ReactElement {
  const language = usePreferences(languageOf);
  const [shop, tills, everyone] =
    useLiveQuery(
      () =>
        Promise.all([
          readRow(books.db, 'shop', 'shop'),
          readAll(books.db, 'tills'),
          readAll(books.db, 'staff'),
        ]),
      [books],
    ) ?? [];
  const till = tills?.find(({ id }) => id === books.till);
  const [outbox] = useState(() => new Outbox(books));
  useEffect(() => runInBackground(books, outbox), [books, outbox]);
  const session = useMemo(
    () =>
      shop &&
      till &&
      tills &&
      everyone && {
        books,
        till,
        tills,
        staff: everyone.filter(({ isActive }) => isActive),
        outbox,
        shop,
        language,
        formats: formatsFor(shop, language),
      },
    [books, outbox, shop, till, tills, everyone, language],
  );
  return (
    <>
      {tills && !shop && <SetUpScreen books={books} />}
      {tills && shop && !till && <EnterTillScreen books={books} tills={tills} />}
      {session && (
        <SessionContext value={session}>
          <Shell />
        </SessionContext>
      )}
      <AboutFromMenu />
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
        <Boundary onBack={() => location.reload()}>
          {state.stage === 'open' ? <OpenBooks books={state.books} /> : <StartScreen state={state} />}
        </Boundary>
      </MantineProvider>
    </I18nextProvider>
  );
}
