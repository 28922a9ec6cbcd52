import type { ApiAnswer } from '@shared/api/relay';
import type { Shop } from '@shared/shop/shop';
import type { Day } from '@shared/time/days';
import type { ReactElement, ReactNode } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import type { Books } from '../../books/db/books';
import type { Visitor } from '../../books/queries/customerPage';
import type { Wording } from '../../documents/wording';
import styles from './page.css?inline';

/** Links on the page are relative, so that it works under any public address. */
export interface Visit extends Visitor, Wording {
  books: Books;
  shop: Shop;
  token: string;
  today: Day;
}

export function Row({ label, children }: { label: ReactNode; children: ReactNode }): ReactElement {
  return (
    <div className="row">
      <div>{label}</div>
      <div>{children}</div>
    </div>
  );
}

/** Every action that changes data is a POST, so that a chat app's link preview cannot trigger it. */
export function PostButton({
  label,
  isMinor,
  ...fields
}: {
  label: string;
  isMinor?: boolean;
  action: string;
  id: string;
  provider?: string;
}): ReactElement {
  return (
    <form method="post">
      {Object.entries(fields).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      <button className={isMinor ? 'button minor' : 'button'}>{label}</button>
    </form>
  );
}

export function BackLink({ visit: { t, token } }: { visit: Visit }): ReactElement {
  return (
    <a className="button minor" href={token}>
      {t('customerPage.back')}
    </a>
  );
}

export function pageAnswer(
  { shop, customer, t }: Visit,
  content: ReactNode,
  { status = 200, refreshes = false } = {},
): ApiAnswer {
  const page = (
    <html lang={shop.language}>
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        {refreshes && <meta httpEquiv="refresh" content="3" />}
        <title>{shop.name}</title>
        <style>{styles}</style>
      </head>
      <body>
        <header>
          <h1>{shop.name}</h1>
          <p>{t('mail.greeting', { name: customer.name }).replace(/,$/, '')}</p>
        </header>
        <main>{content}</main>
        <footer>
          <p>
            <small>{[shop.address, shop.phone].filter(Boolean).join(' · ')}</small>
          </p>
          <small>{t('customerPage.private')}</small>
        </footer>
      </body>
    </html>
  );
  return { status, type: 'text/html', body: `<!doctype html>${renderToStaticMarkup(page)}` };
}

export function messageAnswer(visit: Visit, status: number, text: string, secret = ''): ApiAnswer {
  const content = (
    <div className="card">
      <p role="status">{text}</p>
      {secret && <p className="copy">{secret}</p>}
      <BackLink visit={visit} />
    </div>
  );
  return pageAnswer(visit, content, { status });
}

export function redirect(address: string): ApiAnswer {
  return { status: 303, type: 'text/html', body: address };
}
