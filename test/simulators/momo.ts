import { createHmac } from 'node:crypto';
import { MINUTE } from '@shared/online/timing';
import { z } from 'zod';
import { Clock, type Reply, payPage, startService } from './service';

const CREDENTIALS = {
  partnerCode: 'MOMOSIM',
  accessKey: 'simulated-access-key',
  secretKey: 'simulated-momo-secret',
};
const QUERY = 'accessKey orderId partnerCode requestId';
const SIGNED = {
  '/create':
    'accessKey amount extraData ipnUrl orderId orderInfo partnerCode redirectUrl requestId requestType',
  '/query': QUERY,
  '/refund/query': QUERY,
  '/refund': 'accessKey amount description orderId partnerCode requestId transId',
};
const LINK_MINUTES = 100;

const result = (resultCode: number, fields = {}): Reply => [
  resultCode > 0 && resultCode < 1000 ? 400 : 200,
  { resultCode, message: `Mã ${resultCode}`, ...fields },
];
const isInRange = (amount) => Number.isInteger(amount) && amount >= 1000 && amount <= 50_000_000;

export async function startMomo(clock = new Clock()) {
  const payments = new Map();
  const refunds = new Map();
  const requestIds = new Set();
  /** MoMo does not document what the refund query answers for an id that it does not know. */
  const state = { unknownRefundCode: 42 };
  let transId = 4_000_000_000;
  const codeOf = (payment) =>
    payment.code === 1000 && clock.now() - payment.at > LINK_MINUTES * MINUTE ? 1005 : payment.code;
  const refundsOf = (payment) => [...refunds.values()].filter((refund) => refund.of === payment.transId);
  const refunded = (payment) => refundsOf(payment).reduce((sum, { amount }) => sum + amount, 0);

  function settle(orderId: string, code: number, changes = {}) {
    const payment = payments.get(orderId);
    if (codeOf(payment) !== 1000) return false;
    Object.assign(payment, { code, transId: (transId += 1) }, changes);
    return true;
  }

  function work(path: string, { orderId, amount, transId: of }): Reply {
    if (path === '/query') {
      const payment = payments.get(orderId);
      return payment
        ? result(codeOf(payment), {
            amount: payment.amount,
            transId: payment.transId,
            refundTrans: refundsOf(payment),
          })
        : result(42);
    }
    if (path === '/refund/query')
      return refunds.has(orderId)
        ? result(0, { refundTrans: [refunds.get(orderId)] })
        : result(state.unknownRefundCode);
    if (payments.has(orderId) || refunds.has(orderId)) return result(41);
    if (!isInRange(amount)) return result(22);
    if (path === '/create') {
      payments.set(orderId, { amount, code: 1000, at: clock.now(), transId: 0 });
      return result(0, {
        payUrl: `${service.url}/pay/${orderId}`,
        qrCodeUrl: `momo://app?action=payWithApp&sid=${orderId}`,
      });
    }
    const payment = [...payments.values()].find((paid) => paid.code === 0 && paid.transId === of);
    if (!payment || amount > payment.amount - refunded(payment)) return result(1081);
    refunds.set(orderId, { orderId, amount, of, resultCode: 0, transId: (transId += 1) });
    return result(0, { transId });
  }

  const service = await startService({
    basePath: '/v2/gateway/api',
    refuse: () => result(20),
    answer(call) {
      const { route, body } = call;
      const paying = /\/pay\/(.+)$/.exec(route)?.[1];
      if (paying)
        return payPage(`MoMo simulator: ${payments.get(paying).amount}`, call, (choice) =>
          settle(paying, choice === 'pay' ? 0 : 1006),
        );

      const path = route.replace('POST ', '');
      const fields = { ...body, accessKey: CREDENTIALS.accessKey };
      const signed = SIGNED[path]
        .split(' ')
        .map((name) => `${name}=${fields[name]}`)
        .join('&');
      const signature = createHmac('sha256', CREDENTIALS.secretKey).update(signed).digest('hex');
      if (body.partnerCode !== CREDENTIALS.partnerCode || body.signature !== signature)
        return result(13, { message: `Sai chữ ký: ${signed}` });
      z.object({
        requestId: z.string().max(50),
        orderId: z
          .string()
          .max(200)
          .regex(/^[0-9a-z]+([-_.]+[0-9a-z]+)*$/i),
        lang: z.enum(['vi', 'en']),
      }).parse(body);
      if (requestIds.has(body.requestId)) return result(40);
      requestIds.add(body.requestId);
      return work(path, body);
    },
  });

  return {
    ...service,
    credentials: CREDENTIALS,
    pay: (orderId: string, changes = {}) => settle(orderId, 0, changes),
    set: (changes: Partial<typeof state>) => void Object.assign(state, changes),
    decline: (orderId: string) => settle(orderId, 1006),
    ledger: () =>
      [...payments.values()]
        .filter(({ code }) => code === 0)
        .map((payment) => ({
          id: String(payment.transId),
          paid: payment.amount,
          refunded: refunded(payment),
        })),
  };
}
