import { Anchor, Group, NavLink, Stack, Typography } from '@mantine/core';
import { fold } from '@shared/search/search';
import Markdown from 'markdown-to-jsx/react';
import { type ComponentProps, type ReactElement, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Empty, Page } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { replacePlace } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import './guide.css';
import { anchorOf, guidePages, pictureAt } from './pages';

/** A link to the programmer's pages or to the web is plain text here, since the guide is read offline. */
function Link({ href = '', children }: ComponentProps<'a'>): ReactElement {
  const place = /^([\w-]+)\.md(#.*)?$/.exec(href);
  if (!place) return <span>{children}</span>;
  return (
    <Anchor
      component="button"
      inherit
      underline="always"
      onClick={() => replacePlace('guide', place.slice(1).join(''))}
    >
      {children}
    </Anchor>
  );
}

function Picture({ src = '', alt }: ComponentProps<'img'>): ReactElement {
  return <img src={pictureAt(useSession().language, src)} alt={alt} width={1366} height={768} />;
}

const OPTIONS = { overrides: { a: Link, img: Picture, h1: (): null => null }, slugify: anchorOf };

/** `id` is a page's name, with a heading's anchor if it has one. */
export default function GuideScreen({ id = '' }: { id?: string }): ReactElement {
  const { t } = useTranslation();
  const { language } = useSession();
  const [query, setQuery] = useState('');
  const article = useRef<HTMLElement>(null);
  const [name, anchor = ''] = id.split('#');
  const words = fold(query).split(' ');
  const pages = guidePages(language).filter(({ text }) => words.every((word) => fold(text).includes(word)));
  const page = pages.find((one) => one.name === name) ?? pages[0];
  useEffect(() => {
    article.current?.scrollTo(0, 0);
    document.getElementById(anchor)?.scrollIntoView();
  }, [page?.name, anchor]);
  return (
    <Page title={t('screens.guide')}>
      <Group flex={1} mih={0} align="stretch" wrap="nowrap" gap="sm">
        <Stack w={230} flex="none" gap={0} style={{ overflowY: 'auto' }}>
          <Stack flex="none" mb={6}>
            <SearchBox autoFocus placeholder={t('guide.search')} value={query} onChange={setQuery} />
          </Stack>
          {pages.map((one) => (
            <NavLink
              key={one.name}
              component="button"
              py={5}
              label={one.title}
              active={one === page}
              aria-current={one === page ? 'page' : undefined}
              onClick={() => replacePlace('guide', one.name)}
            />
          ))}
        </Stack>
        <article ref={article} className="panel guide" tabIndex={0}>
          {page ? (
            <Typography>
              <h2>{page.title}</h2>
              <Markdown options={OPTIONS}>{page.text}</Markdown>
            </Typography>
          ) : (
            <Empty title={t('common.noMatch')} />
          )}
        </article>
      </Group>
    </Page>
  );
}
