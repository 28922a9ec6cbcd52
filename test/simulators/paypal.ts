import { DAY, HOUR } from '@shared/online/timing';
import { z } from 'zod';
import { type Call, Clock, type Reply, payPage, startService } from './service';

const CREDENTIALS = { clientId: 'simulated-client', clientSecret: 'simulated-paypal-secret' };
const TOKEN_SECONDS = 32_400;

const moneySchema = z
  .object({ currency_code: z.enum(['USD', 'EUR', 'GBP', 'JPY']), value: z.string() })
  .refine(({ currency_code: code, value }) => (code === 'JPY' ? /^\d+$/ : /^\d+\.\d\d$/).test(value));
const orderSchema = z.object({
  intent: z.literal('CAPTURE'),
  purchase_units: z.tuple([z.object({ amount: moneySchema })]),
  payment_source: z.object({ paypal: z.object({ experience_context: z.object({ return_url: z.url() }) }) }),
});

const refuse = (issue: string, status = 422): Reply => [
  status,
  { name: 'UNPROCESSABLE_ENTITY', details: [{ issue }] },
];
const cents = ({ amount }) => Number(amount.value.replace('.', ''));

export async function startPayPal(clock = new Clock()) {
  const orders = new Map();
  const tokens = new Map();
  const replies = new Map();
  const state = { refundStatus: 'COMPLETED' };
  let count = 0;
  const nextId = (prefix: string) => `${prefix}${(count += 1)}`;
  const refunded = (order) =>
    order.refunds.filter(({ status }) => status !== 'FAILED').reduce((sum, refund) => sum + cents(refund), 0);
  const live = (id: string) => {
    const order = orders.get(id);
    return order && (order.status === 'COMPLETED' || clock.now() - order.at < 12 * HOUR) ? order : null;
  };

  const show = ({ id, status, amount, captures, refunds }): Reply => [
    200,
    {
      id,
      status,
      links: [{ rel: 'payer-action', href: `${service.origin}/pay/${id}` }],
      purchase_units: [{ amount, ...(captures.length > 0 && { payments: { captures, refunds } }) }],
    },
  ];

  function approve(id: string, declines = false) {
    const order = live(id);
    if (order?.status !== 'PAYER_ACTION_REQUIRED') return false;
    Object.assign(order, { status: 'APPROVED', declines });
    return true;
  }

  function capture(order): Reply {
    if (order.status !== 'APPROVED')
      return refuse(order.status === 'COMPLETED' ? 'ORDER_ALREADY_CAPTURED' : 'ORDER_NOT_APPROVED');
    if (order.declines) return refuse('INSTRUMENT_DECLINED');
    Object.assign(order, {
      status: 'COMPLETED',
      captures: [{ id: nextId('CAP'), status: 'COMPLETED', amount: order.amount }],
    });
    return show(order);
  }

  function refund(captureId: string, body): Reply {
    const order = [...orders.values()].find(({ captures }) => captures[0]?.id === captureId);
    const made = {
      id: nextId('REF'),
      status: state.refundStatus,
      amount: moneySchema.parse(body.amount),
      invoice_id: body.invoice_id,
    };
    if (cents(made) > cents(order) - refunded(order)) return refuse('REFUND_AMOUNT_EXCEEDED');
    order.refunds.push(made);
    return [201, made];
  }

  function work({ route, body }: Call): Reply {
    if (route === 'POST /v2/checkout/orders') {
      const order = {
        id: nextId('ORD'),
        at: clock.now(),
        status: 'PAYER_ACTION_REQUIRED',
        ...orderSchema.parse(body).purchase_units[0],
        captures: [],
        refunds: [],
      };
      orders.set(order.id, order);
      return show(order);
    }
    const [, id, action] =
      /\/v2\/(?:checkout\/orders|payments\/captures)\/(\w+)(?:\/(\w+))?$/.exec(route) ?? [];
    if (action === 'refund') return refund(id, body);
    if (!live(id)) return refuse('INVALID_RESOURCE_ID', 404);
    return action === 'capture' ? capture(live(id)) : show(live(id));
  }

  const service = await startService({
    refuse: (message) => refuse(message, 400),
    answer(call) {
      const { route, headers, body } = call;
      const paying = /\/pay\/(\w+)$/.exec(route)?.[1];
      if (paying)
        return payPage(`PayPal simulator: ${orders.get(paying).amount.value}`, call, (choice) =>
          approve(paying, choice !== 'pay'),
        );
      if (route === 'POST /v1/oauth2/token') {
        const isKnown =
          headers.authorization === `Basic ${btoa(`${CREDENTIALS.clientId}:${CREDENTIALS.clientSecret}`)}`;
        if (!isKnown || body.grant_type !== 'client_credentials') return [401, { error: 'invalid_client' }];
        const token = nextId('A21');
        tokens.set(`Bearer ${token}`, clock.now() + TOKEN_SECONDS * 1000);
        return [200, { access_token: token, expires_in: TOKEN_SECONDS }];
      }
      if (!(tokens.get(headers.authorization) > clock.now())) return [401, { error: 'invalid_token' }];

      const key = headers['paypal-request-id'];
      const kept = replies.get(key);
      if (kept && clock.now() < kept.until) return JSON.parse(kept.reply);
      const reply = work(call);
      if (key && reply[0] < 300)
        replies.set(key, {
          until: clock.now() + (route.endsWith('/refund') ? 45 * DAY : 6 * HOUR),
          reply: JSON.stringify(reply),
        });
      return reply;
    },
  });

  return {
    ...service,
    credentials: CREDENTIALS,
    pay: (id: string) => approve(id),
    decline: (id: string) => approve(id, true),
    set: (changes: Partial<typeof state>) => void Object.assign(state, changes),
    setStatus(id: string, status: string) {
      [...orders.values()].flatMap(({ refunds }) => refunds).find((row) => row.id === id).status = status;
    },
    ledger: () =>
      [...orders.values()].flatMap((order) =>
        order.captures.map(({ id }) => ({ id, paid: cents(order), refunded: refunded(order) })),
      ),
  };
}
