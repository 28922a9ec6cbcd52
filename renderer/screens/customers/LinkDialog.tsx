import { Button, Group, Stack, TextInput } from '@mantine/core';
import type { Customer } from '@shared/customers/customer';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { mailCustomerLink, revokeCustomerLinks } from '../../books/commands/customerLinks';
import { linkFor } from '../../books/customerLinks';
import type { Books } from '../../books/db/books';
import { Dialog } from '../../controls/Dialog';
import { Hint, Warning } from '../../controls/Page';
import { copyText } from '../../controls/clipboard';
import { ask } from '../../controls/confirm';
import { openDialog, useClose } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useConnected } from '../../controls/useOutbox';

function LinkDialog({ customer, url }: { customer: Customer; url: string }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const close = useClose();
  const { id: customerId, email } = customer;
  const canMail = useConnected(shop.mode).includes('smtp') && email !== '';
  const mail = async (): Promise<void> => {
    await books.run(mailCustomerLink, { customerId, url });
    notify(t('billing.mailed'));
    close();
  };
  const revoke = (): void =>
    ask({
      title: t('api.revoke'),
      text: t('customerPage.revokeText'),
      danger: true,
      onYes: (once) => books.run(revokeCustomerLinks, { customerId }, once).then(close),
    });
  return (
    <Dialog title={t('customerPage.title')} size={620}>
      <Stack gap="sm">
        <Hint>{t('customerPage.linkHint', { name: customer.name })}</Hint>
        <TextInput
          readOnly
          aria-label={t('customerPage.link')}
          value={url}
          onFocus={({ target }) => target.select()}
        />
        {!shop.customerPageAddress && <Warning>{t('customerPage.onlyHere')}</Warning>}
        <Group gap="xs">
          <Button variant="default" mr="auto" onClick={revoke}>
            {t('api.revoke')}
          </Button>
          {canMail && <ActionButton action={mail}>{t('billing.mail')}</ActionButton>}
          <ActionButton data-autofocus variant="filled" action={() => copyText(url).then(close)}>
            {t('common.copy')}
          </ActionButton>
        </Group>
      </Stack>
    </Dialog>
  );
}

export async function showLinkDialog(books: Books, customer: Customer): Promise<void> {
  const url = await linkFor(books, customer.id);
  openDialog(<LinkDialog customer={customer} url={url} />);
}
