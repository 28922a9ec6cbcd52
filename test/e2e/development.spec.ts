import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from '@playwright/test';
import { test } from '../support/app';
import { setUpShop } from '../support/till';

for (const shell of ['browser', 'electron'] as const) {
  test.describe(shell, () => {
    test.use({ shell });

    test('the built app ignores the variables of `npm run dev`', async ({ app }) => {
      const requests = [];
      const vite = createServer((request, response) => {
        requests.push(request.url);
        response.end();
      });
      await once(vite.listen(0, '127.0.0.1').unref(), 'listening');
      app.env.ELECTRON_RENDERER_URL = `http://127.0.0.1:${vite.address().port}`;
      app.env.TILLBOOK_DEV_KEY = 'a-known-key';

      const page = await app.start();
      await setUpShop(page);
      const policy = await page.evaluate(async () =>
        (await fetch(location.href)).headers.get('content-security-policy'),
      );
      expect(policy.split('; ')).toEqual(expect.arrayContaining(["script-src 'self'", "connect-src 'self'"]));
      expect(page.url()).not.toContain('a-known-key');
      expect(requests).toEqual([]);
      vite.close();
    });
  });
}
