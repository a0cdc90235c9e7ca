import { writeFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { createVerifier } from '#verifier/index';
import { createIssuer, issue, vaccination } from '../../support/certificates.js';
import { startRevocationService } from '../../support/upstreams/revocation-service.js';
import { hashOf } from './support.js';

t.test("a service's filters decide the verdict on a signed certificate", async (t) => {
  const [issuer, service] = await Promise.all([createIssuer(), startRevocationService(t)]);
  const signer = path.join(t.testdir(), 'signer.pem');
  writeFileSync(signer, issuer.certificate.toString());
  const texts = ['LISTED', 'UNLISTED'].map((ci) => issue(issuer, vaccination({ ci })).text);
  const listed = { kid: issuer.kid, hashTypes: ['COUNTRYCODEUCI'], entries: [{ hash: hashOf('DELISTED') }] };

  for (const [rate, verdict] of [
    [1e-12, 'NOK'],
    [1e-6, 'CHK'],
  ]) {
    service.publish([{ ...listed, filter: { rate } }]);
    const verifier = await createVerifier({ trust: [signer], revocations: [{ revocationService: service.url }] });
    t.strictSame(
      texts.map((text) => verifier.verify(text).result),
      [verdict, 'OK'],
      `a filter that is wrong at a rate of ${rate}`,
    );
    await verifier.close();
  }
});
