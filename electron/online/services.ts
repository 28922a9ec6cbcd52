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
import type { ConnectedCarrier, ParcelRequest } from '@shared/shipping/carrierCalls';
import type { Instant } from '@shared/time/days';
import type { CarrierApi } from '../carriers/api';
import { GhnApi } from '../carriers/ghn';
import { GhtkApi } from '../carriers/ghtk';
import { book, cancel, quote, track } from '../carriers/parcels';
import { Secrets } from '../folder/secrets';
import type { Gateway } from '../gateways/gateway';
import { MomoGateway } from '../gateways/momo';
import { PayPalGateway } from '../gateways/paypal';
import { checkSePay, listTransfers } from '../gateways/sepay';
import type { StripeGateway } from '../gateways/stripe';
import { Connections, type Via } from './connections';
import { ServiceError, outcomeOf } from './failure';
import type { OnlineOptions, Reach } from './reach';

/** MoMo asks for at least 30 seconds. */
const TIME_LIMIT = 30_000;

type OnlineServices = Pick<HostServices, keyof OnlineReplies>;

const CARRIER_APIS = { ghn: GhnApi, ghtk: GhtkApi };

const GATEWAY_CLIENTS: {
  [Name in GatewayName]: (credentials: Credentials<Name>, reach: Reach) => Promise<Gateway> | Gateway;
} = {
  stripe: openStripe,
  paypal: (credentials, reach) => new PayPalGateway(credentials, reach),
  momo: (credentials, reach) => new MomoGateway(credentials, reach),
};

// The SDK and the mailer are large, so they load when first used.
async function openStripe(credentials: Credentials<'stripe'>, reach: Reach): Promise<StripeGateway> {
  return new (await import('../gateways/stripe')).StripeGateway(credentials, reach);
}

const loadMail = (): Promise<typeof import('../mail/smtp')> => import('../mail/smtp');

export function onlineServices(
  secrets: Secrets,
  { simulators, timeoutMs = TIME_LIMIT }: OnlineOptions,
): OnlineServices {
  const connections = new Connections(secrets);

  function using<Name extends Provider, Value>(
    via: Via,
    provider: Name,
    work: (credentials: Credentials<Name>, reach: Reach, since: Instant) => Promise<Value>,
  ): Promise<Outcome<Value>> {
    const stored = connections.read(via, provider);
    const hidden = SECRET_FIELDS.flatMap((field) => stored?.values[field] ?? []);
    return outcomeOf(hidden, () => {
      const baseUrl = simulators?.[provider];
      if (!stored || (simulators && !baseUrl)) throw new ServiceError('notConnected', '');
      return work(stored.values as Credentials<Name>, { mode: via.mode, timeoutMs, baseUrl }, stored.since);
    });
  }

  const gateway = <Name extends GatewayName, Value>(
    via: Via & { provider: Name },
    work: (client: Gateway) => Promise<Value>,
  ): Promise<Outcome<Value>> =>
    using(via, via.provider, async (credentials, reach) =>
      work(await GATEWAY_CLIENTS[via.provider](credentials, reach)),
    );

  const stripe = <Value>(
    via: Via,
    work: (client: StripeGateway) => Promise<Value>,
  ): Promise<Outcome<Value>> =>
    using(via, 'stripe', async (credentials, reach) => work(await openStripe(credentials, reach)));

  const carrier = <Value>(
    via: Via & { provider: ConnectedCarrier },
    work: (api: CarrierApi, sender: ParcelRequest['sender']) => Promise<Value>,
  ): Promise<Outcome<Value>> =>
    using(via, via.provider, ({ token, shopId, sender, phone, ...address }, reach) =>
      work(new CARRIER_APIS[via.provider]({ token, shopId }, reach), {
        name: sender,
        phone: requirePhone(phone, 'VN'),
        ...address,
      }),
    );

  return {
    listConnections: ({ book }) => connections.list(book),
    saveConnection: ({ provider, values, ...via }) => connections.save(via, provider, values),
    testConnection: ({ provider, ...via }) => {
      if (isGateway(provider)) return gateway({ ...via, provider }, (client) => client.check());
      if (provider === 'sepay') return using(via, provider, checkSePay);
      if (provider === 'smtp')
        return using(via, provider, async (credentials, reach) =>
          (await loadMail()).checkSmtp(credentials, reach),
        );
      return carrier({ ...via, provider }, (api) => api.check());
    },
    quoteParcel: ({ parcel, ...via }) => carrier(via, (api, sender) => quote(api, { ...parcel, sender })),
    bookParcel: ({ parcel, ...via }) => carrier(via, (api, sender) => book(api, { ...parcel, sender })),
    cancelParcel: ({ reference, ...via }) => carrier(via, (api) => cancel(api, reference)),
    trackParcel: ({ trackingNumber, ...via }) => carrier(via, (api) => track(api, trackingNumber)),
    fetchWards: (via) => using(via, 'ghn', (login, reach) => new GhnApi(login, reach).wards()),
    createLink: ({ link, ...via }) => gateway(via, (client) => client.createLink(link)),
    readPayment: ({ vendorId, isWanted, ...via }) =>
      gateway(via, (client) => client.readPayment(vendorId, isWanted)),
    findCharge: ({ charge, ...via }) => stripe(via, (client) => client.findCharge(charge)),
    sendCharge: ({ charge, ...via }) => stripe(via, (client) => client.sendCharge(charge)),
    findRefund: ({ refund, ...via }) => gateway(via, (client) => client.findRefund(refund)),
    sendRefund: ({ refund, ...via }) => gateway(via, (client) => client.sendRefund(refund)),
    listReversals: ({ since, ...via }) => stripe(via, (client) => client.listReversals(since)),
    listTransfers: ({ after, ...via }) =>
      using(via, 'sepay', (credentials, reach, since) => listTransfers(credentials, reach, after, since)),
    sendMail: ({ letter, ...via }) =>
      using(via, 'smtp', async (credentials, reach) =>
        (await loadMail()).sendMail(credentials, reach, letter),
      ),
  };
}
