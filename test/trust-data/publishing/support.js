// A service that publishes, and the revocation batches for it.
import { createHash } from 'node:crypto';
import { renameSync } from 'node:fs';
import { DAY, iso, issue, NOW, vaccination } from '../../support/certificates.js';
import { until } from '../../support/command.js';
import { prepareStack } from '../../support/stack.js';

export const hashOf = (input) => createHash('sha256').update(input).digest().subarray(0, 16);

export function certificateBy(issuer, entry) {
  const payload = vaccination(entry);
  return { ...issue(issuer, payload), ci: payload.v[0].ci };
}

/** `inputs` are what is hashed. */
export const batch = (country, kid, hashType, inputs, expires = NOW + 100 * DAY) => ({
  country,
  kid,
  hashType,
  expires: iso(expires),
  entries: inputs.map((input) => ({ hash: hashOf(input).toString('base64') })),
});

export const summary = ({ result, results }) =>
  [result, ...results.filter((check) => check.result !== 'OK').map((check) => check.identifier)].join(' ');

/** Starts only the service. `replaceBatches` waits until the new ones are published. */
export async function startPublisher(t, batches, changes = () => ({})) {
  const stack = await prepareStack(t, {
    service: (usual, save) => ({
      publish: true,
      refreshSeconds: 1,
      revocations: [save('batches.json', batches)],
      ...changes(usual, save),
    }),
  });
  stack.service = await stack.start('service');
  stack.tag = () => until('publication', async () => (await fetch(`${stack.V}/revocation/lists`)).headers.get('etag'));
  await stack.tag();
  stack.replaceBatches = async (replacement) => {
    const before = await stack.tag();
    renameSync(stack.save('next.json', replacement), stack.configs.service.revocations[0]);
    await until('new publication', async () => (await stack.tag()) !== before);
  };
  return stack;
}
