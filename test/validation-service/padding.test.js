import t from 'tap';
import { issue, rule, vaccination } from '../support/certificates.js';
import { begin, claimsOf, seal, send } from '../support/protocol.js';
import { startStack } from '../support/stack.js';

t.test('a provider with rules gets no verdict sooner than its slowest rule could give one', async (t) => {
  const own = rule({ Identifier: 'OWN-1', Category: 'Standard' });
  const { issuer, book } = await startStack(t, {
    service: ({ providers: [provider] }, save) => ({ providers: [{ ...provider, rules: [save('own.json', own)] }] }),
  });
  const { text } = issue(issuer, vaccination());
  for (let round = 0; round < 8; round++) {
    const attempt = await begin(await book());
    const body = await seal(attempt, text);
    const start = performance.now();
    const answer = await send(attempt, body);
    t.ok(performance.now() - start >= 19);
    t.equal(claimsOf(await answer.text()).result, 'OK');
  }
});
