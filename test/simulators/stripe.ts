import { DAY } from '@shared/online/timing';
import { z } from 'zod';
import { type Call, Clock, type Reply, payPage, startService } from './service';

const KEYS = { sk_test_simulated: false, sk_live_simulated: true };
const whole = z.coerce.number().int().min(1).max(99_999_999);

const refuse = (message: string, status = 400, more = {}): Reply => [
  status,
  { error: { type: 'invalid_request_error', message, ...more } },
];

export async function startStripe(clock = new Clock()) {
  const [sessions, intents, refunds, disputes] = [[], [], [], []];
  const cards = new Map();
  const replies = new Map();
  const state = { declines: false, refundStatus: 'succeeded' };
  let count = 0;
  const made = (prefix: string, fields) => ({
    id: `${prefix}_${(count += 1)}`,
    created: Math.floor(clock.now() / 1000),
    ...fields,
  });
  const byId = (rows, id) => rows.find((row) => row.id === id);
  const statusOf = (session) =>
    session.status === 'open' && clock.now() > session.created * 1000 + DAY ? 'expired' : session.status;
  const refunded = (intent) =>
    refunds
      .filter((refund) => refund.payment_intent === intent.id && refund.status !== 'failed')
      .reduce((sum, { amount }) => sum + amount, 0);

  /** Objects are ids unless the request expands them. */
  const showIntent = (intent, isExpanded) =>
    intent && {
      ...intent,
      payment_method: isExpanded ? cards.get(intent.payment_method) : intent.payment_method,
    };
  function showSession(session, expand: string[]) {
    const nested = (name) =>
      expand.includes(`${name}.payment_method`) ? showIntent(session[name], true) : session[name]?.id;
    const status = statusOf(session);
    return {
      ...session,
      status,
      payment_status:
        session.mode === 'setup'
          ? 'no_payment_required'
          : session.payment_intent?.status === 'succeeded'
            ? 'paid'
            : 'unpaid',
      url: status === 'open' ? session.url : null,
      payment_intent: nested('payment_intent'),
      setup_intent: nested('setup_intent'),
    };
  }

  function list(rows, { query }: Call): Reply {
    const newest = rows.filter((row) => row.created >= Number(query['created[gte]'] ?? 0)).toReversed();
    const from = newest.findIndex(({ id }) => id === query.starting_after) + 1;
    const limit = z.coerce
      .number()
      .min(1)
      .max(100)
      .parse(query.limit ?? 10);
    return [
      200,
      { object: 'list', data: newest.slice(from, from + limit), has_more: newest.length > from + limit },
    ];
  }

  function pay(id: string, changes = {}) {
    const session = byId(sessions, id);
    if (statusOf(session) !== 'open') return false;
    const card = made('pm', {
      card: { brand: 'visa', last4: '4242' },
      customer: session.keepsCustomer ? `cus_${count}` : null,
    });
    cards.set(card.id, card);
    const kept = { status: 'succeeded', customer: card.customer, payment_method: card.id };
    session.status = 'complete';
    if (session.mode === 'setup') session.setup_intent = made('seti', kept);
    else intents.push((session.payment_intent = made('pi', { ...session.toPay, ...kept, ...changes })));
    return true;
  }

  function createSession(body, livemode): Reply {
    if (Object.keys(body).some((name) => name.startsWith('payment_method_types')))
      return refuse('Received unknown parameter: payment_method_types');
    const { mode } = z.object({ mode: z.enum(['payment', 'setup']), success_url: z.url() }).parse(body);
    const toPay = mode === 'payment' && {
      amount:
        whole.parse(body['line_items[0][price_data][unit_amount]']) *
        whole.parse(body['line_items[0][quantity]']),
      currency: z
        .string()
        .regex(/^[a-z]{3}$/)
        .parse(body['line_items[0][price_data][currency]']),
      livemode,
      metadata: { reference: body['payment_intent_data[metadata][reference]'] },
      setup_future_usage: body['payment_intent_data[setup_future_usage]'] ?? null,
    };
    if (toPay && toPay.amount < (toPay.currency === 'vnd' ? 13_000 : 50))
      return refuse('The amount is too small', 400, { code: 'amount_too_small' });
    const session = made('cs', {
      mode,
      toPay,
      status: 'open',
      keepsCustomer: body.customer_creation === 'always',
    });
    sessions.push(Object.assign(session, { url: `${service.origin}/pay/${session.id}` }));
    return [200, showSession(session, [])];
  }

  function charge(body, livemode): Reply {
    const sent = z
      .object({
        amount: whole,
        currency: z.string(),
        customer: z.string(),
        payment_method: z.string(),
        off_session: z.literal('true'),
        confirm: z.literal('true'),
      })
      .parse(body);
    if (cards.get(sent.payment_method)?.customer !== sent.customer) return refuse('No such PaymentMethod');
    const intent = made('pi', {
      ...sent,
      livemode,
      status: 'succeeded',
      metadata: { reference: body['metadata[reference]'] },
    });
    intents.push(intent);
    if (!state.declines) return [200, showIntent(intent, body['expand[0]'] === 'payment_method')];
    Object.assign(intent, {
      status: 'requires_payment_method',
      last_payment_error: { message: 'Your card was declined.' },
    });
    return refuse('Your card was declined.', 402, {
      type: 'card_error',
      code: 'card_declined',
      payment_intent: intent,
    });
  }

  function refund(intentId: string, amount: number, reference?: string): Reply {
    const intent = byId(intents, intentId);
    if (intent?.status !== 'succeeded' || amount > intent.amount - refunded(intent))
      return refuse('The refund is greater than the unrefunded amount');
    refunds.push(
      made('re', {
        payment_intent: intentId,
        amount,
        currency: intent.currency,
        status: state.refundStatus,
        metadata: { reference },
      }),
    );
    return [200, refunds.at(-1)];
  }

  function work(call: Call, livemode: boolean): Reply {
    const { route, query, body } = call;
    const [, id, action] =
      /^\w+ \/v1\/(?:checkout\/sessions|payment_intents)\/(\w+)(\/expire)?$/.exec(route) ?? [];
    const expand = Object.values(query);
    if (id) {
      const row = byId(id.startsWith('cs') ? sessions : intents, id);
      if (!row) return refuse(`No such object: ${id}`, 404);
      if (action && statusOf(row) !== 'open') return refuse('Only open sessions can be expired');
      if (action) row.status = 'expired';
      return [
        200,
        id.startsWith('cs') ? showSession(row, expand) : showIntent(row, expand.includes('payment_method')),
      ];
    }
    const routes = {
      'POST /v1/checkout/sessions': () => createSession(body, livemode),
      'POST /v1/payment_intents': () => charge(body, livemode),
      'POST /v1/refunds': () =>
        refund(body.payment_intent, whole.parse(body.amount), body['metadata[reference]']),
      'GET /v1/payment_intents': () =>
        list(
          intents
            .filter(({ customer }) => customer === query.customer)
            .map((intent) => showIntent(intent, expand.includes('data.payment_method'))),
          call,
        ),
      'GET /v1/refunds': () =>
        list(
          refunds.filter((row) => (query.payment_intent ?? row.payment_intent) === row.payment_intent),
          call,
        ),
      'GET /v1/disputes': () => list(disputes, call),
    };
    return routes[route]?.() ?? refuse('Unrecognized request URL', 404);
  }

  /** The first reply to a key, a 500 too, is replayed for 24 hours and then forgotten. */
  function idempotent({ headers, body }: Call, first: () => Reply): Reply {
    const key = headers['idempotency-key'];
    const kept = replies.get(key);
    if (kept && clock.now() - kept.at < DAY) {
      if (kept.body !== JSON.stringify(body))
        return refuse('Keys can only be used with the same parameters', 400, { type: 'idempotency_error' });
      return [...JSON.parse(kept.reply), { 'Idempotent-Replayed': 'true' }];
    }
    const reply = first();
    if (key && reply[0] !== 400)
      replies.set(key, { at: clock.now(), body: JSON.stringify(body), reply: JSON.stringify(reply) });
    return reply;
  }

  const service = await startService({
    refuse,
    busy: (status, call) =>
      status === 500
        ? idempotent(call, () => refuse('Something went wrong', 500, { type: 'api_error' }))
        : refuse('Too many requests', status),
    answer(call) {
      const paying = /\/pay\/(\w+)$/.exec(call.route)?.[1];
      if (paying)
        return payPage(
          `Stripe simulator: ${byId(sessions, paying).toPay.amount ?? 'save a card'}`,
          call,
          (choice) => choice === 'pay' && pay(paying),
        );
      const key = call.headers.authorization?.replace('Bearer ', '');
      return key in KEYS
        ? idempotent(call, () => work(call, KEYS[key]))
        : refuse(`Invalid API Key provided: ${key}`, 401);
    },
  });

  return {
    ...service,
    credentials: { secretKey: 'sk_test_simulated' },
    sessions,
    refunds,
    pay,
    /** The buyer finishes Checkout with a voucher or a bank transfer, and has not paid yet. */
    promise: (id: string) => pay(id, { status: 'requires_action' }),
    setIntentStatus: (id: string, status: string) => void (byId(sessions, id).payment_intent.status = status),
    set: (changes: Partial<typeof state>) => void Object.assign(state, changes),
    refundInDashboard: (intentId: string, amount: number) => refund(intentId, amount)[1].id,
    setStatus: (id: string, status: string) => void (byId([...refunds, ...disputes], id).status = status),
    dispute(intentId: string) {
      const { amount, currency } = byId(intents, intentId);
      disputes.push(made('dp', { payment_intent: intentId, amount, currency, status: 'needs_response' }));
      return disputes.at(-1).id;
    },
    ledger: () =>
      intents
        .filter(({ status }) => status === 'succeeded')
        .map((intent) => ({ id: intent.id, paid: intent.amount, refunded: refunded(intent) })),
  };
}
