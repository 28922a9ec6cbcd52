import { startGhn } from './ghn';
import { startGhtk } from './ghtk';
import { startMomo } from './momo';
import { startPayPal } from './paypal';
import { startSePay } from './sepay';
import { Clock } from './service';
import { startSmtp } from './smtp';
import { startStripe } from './stripe';
import { startViettel } from './viettel';

/** Every provider on loopback, on one clock. `urls` is what TILLBOOK_SIMULATORS holds. */
export async function startSimulators({ wards, onLetter } = {}) {
  const clock = new Clock();
  const providers = {
    ghn: await startGhn(wards),
    ghtk: await startGhtk(),
    stripe: await startStripe(clock),
    paypal: await startPayPal(clock),
    momo: await startMomo(clock),
    sepay: await startSePay(clock),
    smtp: await startSmtp(onLetter),
    viettel: await startViettel(clock),
  };
  return {
    ...providers,
    clock,
    urls: Object.fromEntries(Object.entries(providers).map(([name, { url }]) => [name, url])),
    close: () => Promise.all(Object.values(providers).map((provider) => provider.close())),
  };
}
