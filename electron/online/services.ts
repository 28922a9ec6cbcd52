import { requirePhone } from '@shared/customers/phone';
import type { HostServices } from '@shared/host/contract';
import type { OnlineReplies } from '@shared/online/calls';
import {
  type Credentials,
  type GatewayName,
  type Provider,
  SECRET_FIELDS,
  isGateway,
} from '@shared/online/connection';
import type { Outcome } from '@shared/online/outcome';
import { found } from '@shared/refusal';
import type { ConnectedCarrier, ParcelRequest } from '@shared/shipping/carrierCalls';
import type { Instant } from '@shared/time/days';
import type { CarrierApi } from '../carriers/api';
import { GhnApi } from '../carriers/ghn';
import { GhtkApi } from '../carriers/ghtk';
import { book, cancel, quote, track } from '../carriers/parcels';
import { EInvoiceFolder } from '../eInvoices/files';
import type { EInvoiceProvider } from '../eInvoices/provider';
import { ViettelProvider } from '../eInvoices/viettel';
import { Secrets } from '../folder/secrets';
import type { Gateway } from '../gateways/gateway';
import { MomoGateway } from '../gateways/momo';
import { PayPalGateway } from '../gateways/paypal';
import { checkSePay, listTransfers } from '../gateways/sepay';
import type { StripeGateway } from '../gateways/stripe';
import { Connections, type ConnectionScope } from './connections';
import { ServiceError, outcomeOf } from './failure';
import type { OnlineOptions, ProviderOptions } from './options';

/** MoMo asks for at least 30 seconds. */
const TIME_LIMIT = 30_000;

type OnlineServices = Pick<HostServices, keyof OnlineReplies>;

const CARRIER_APIS = { ghn: GhnApi, ghtk: GhtkApi };

const GATEWAY_CLIENTS: {
  [Name in GatewayName]: (
    credentials: Credentials<Name>,
    options: ProviderOptions,
  ) => Promise<Gateway> | Gateway;
} = {
  stripe: openStripe,
  paypal: (credentials, options) => new PayPalGateway(credentials, options),
  momo: (credentials, options) => new MomoGateway(credentials, options),
};

// The SDK and the mailer are large, so they load when first used.
async function openStripe(
  credentials: Credentials<'stripe'>,
  options: ProviderOptions,
): Promise<StripeGateway> {
  return new (await import('../gateways/stripe')).StripeGateway(credentials, options);
}

const loadMail = (): Promise<typeof import('../mail/smtp')> => import('../mail/smtp');

export function onlineServices(
  dataFolder: string,
  secrets: Secrets,
  { simulators, timeoutMs = TIME_LIMIT }: OnlineOptions,
): OnlineServices {
  const connections = new Connections(secrets);

  function withConnection<Name extends Provider, Value>(
    scope: ConnectionScope,
    provider: Name,
    work: (credentials: Credentials<Name>, options: ProviderOptions, since: Instant) => Promise<Value>,
  ): Promise<Outcome<Value>> {
    const stored = connections.read(scope, provider);
    const hidden = SECRET_FIELDS.flatMap((field) => stored?.values[field] ?? []);
    return outcomeOf(hidden, () => {
      const baseUrl = simulators?.[provider];
      if (!stored && connections.isLocked(scope, provider)) throw new ServiceError('locked', '');
      if (!stored || (simulators && !baseUrl)) throw new ServiceError('notConnected', '');
      return work(stored.values as Credentials<Name>, { mode: scope.mode, timeoutMs, baseUrl }, stored.since);
    });
  }

  const gateway = <Name extends GatewayName, Value>(
    scope: ConnectionScope & { provider: Name },
    work: (client: Gateway) => Promise<Value>,
  ): Promise<Outcome<Value>> =>
    withConnection(scope, scope.provider, async (credentials, options) =>
      work(await GATEWAY_CLIENTS[scope.provider](credentials, options)),
    );

  const stripe = <Value>(
    scope: ConnectionScope,
    work: (client: StripeGateway) => Promise<Value>,
  ): Promise<Outcome<Value>> =>
    withConnection(scope, 'stripe', async (credentials, options) =>
      work(await openStripe(credentials, options)),
    );

  const carrier = <Value>(
    scope: ConnectionScope & { provider: ConnectedCarrier },
    work: (api: CarrierApi, sender: ParcelRequest['sender']) => Promise<Value>,
  ): Promise<Outcome<Value>> =>
    withConnection(scope, scope.provider, ({ token, shopId, sender, phone, ...address }, options) =>
      work(new CARRIER_APIS[scope.provider]({ token, shopId }, options), {
        name: sender,
        phone: requirePhone(phone, 'VN'),
        ...address,
      }),
    );

  const eInvoices = <Value>(
    scope: ConnectionScope,
    work: (provider: EInvoiceProvider) => Promise<Value>,
  ): Promise<Outcome<Value>> =>
    withConnection(scope, 'viettel', (credentials, options) =>
      work(new ViettelProvider(credentials, options)),
    );
  const eInvoiceFolder = new EInvoiceFolder(dataFolder);

  return {
    listConnections: ({ book }) => connections.list(book),
    saveConnection: ({ provider, values, ...scope }) => connections.save(scope, provider, values),
    testConnection: ({ provider, payTo, ...scope }) => {
      if (isGateway(provider)) return gateway({ ...scope, provider }, (client) => client.check());
      if (provider === 'sepay')
        return withConnection(scope, provider, (credentials, options) =>
          checkSePay(credentials, options, payTo),
        );
      if (provider === 'viettel')
        return eInvoices(scope, (client) => client.listSeries().then(() => undefined));
      if (provider === 'smtp')
        return withConnection(scope, provider, async (credentials, options) =>
          (await loadMail()).checkSmtp(credentials, options),
        );
      return carrier({ ...scope, provider }, (api) => api.check());
    },
    quoteParcel: ({ parcel, ...scope }) => carrier(scope, (api, sender) => quote(api, { ...parcel, sender })),
    bookParcel: ({ parcel, ...scope }) => carrier(scope, (api, sender) => book(api, { ...parcel, sender })),
    cancelParcel: ({ reference, ...scope }) => carrier(scope, (api) => cancel(api, reference)),
    trackParcel: ({ trackingNumber, ...scope }) => carrier(scope, (api) => track(api, trackingNumber)),
    fetchWards: (scope) =>
      withConnection(scope, 'ghn', (login, options) => new GhnApi(login, options).wards()),
    createLink: ({ link, ...scope }) => gateway(scope, (client) => client.createLink(link)),
    readPayment: ({ vendorId, isWanted, ...scope }) =>
      gateway(scope, (client) => client.readPayment(vendorId, isWanted)),
    findCharge: ({ charge, ...scope }) => stripe(scope, (client) => client.findCharge(charge)),
    sendCharge: ({ charge, ...scope }) => stripe(scope, (client) => client.sendCharge(charge)),
    findRefund: ({ refund, ...scope }) => gateway(scope, (client) => client.findRefund(refund)),
    sendRefund: ({ refund, ...scope }) => gateway(scope, (client) => client.sendRefund(refund)),
    listReversals: ({ since, ...scope }) => stripe(scope, (client) => client.listReversals(since)),
    listTransfers: (request) =>
      withConnection(request, 'sepay', (credentials, options, since) =>
        listTransfers(credentials, options, request, since),
      ),
    listEInvoiceSeries: (scope) => eInvoices(scope, (client) => client.listSeries()),
    reserveLookupCodes: ({ count, until, ...scope }) =>
      eInvoices(scope, (client) => client.reserveCodes(count, until)),
    findEInvoice: ({ reference, ...scope }) => eInvoices(scope, (client) => client.find(reference)),
    sendEInvoice: ({ invoice, ...scope }) => eInvoices(scope, (client) => client.issue(invoice)),
    readEInvoiceFiles: (wanted) => {
      const kept = eInvoiceFolder.read(wanted);
      if (kept) return { ok: true, value: kept };
      return eInvoices(wanted, async (client) => {
        eInvoiceFolder.keep(wanted, await client.files(wanted.template, wanted.number));
        return found(eInvoiceFolder.read(wanted));
      });
    },
    sendMail: ({ email, ...scope }) =>
      withConnection(scope, 'smtp', async (credentials, options) =>
        (await loadMail()).sendMail(credentials, options, email),
      ),
  };
}
