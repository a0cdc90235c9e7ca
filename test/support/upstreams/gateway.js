// A stand-in for the EU's DCC gateway, with the routes that a state downloads from.
import { createHash, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { iso } from '../certificates.js';
import { scratch } from '../command.js';
import { signCms } from './cms.js';
import { certify } from './pki.js';
import { startUpstream } from './server.js';

const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

const problem = (status, text) => ({ status, body: { code: '0x000', problem: text, sendValue: '', details: '' } });
const signJson = (signer, json) => signCms(signer, Buffer.from(JSON.stringify(json)));
/** The gateway's database keeps whole seconds, which is what makes dates tie. */
const thisSecond = () => Math.floor(Date.now() / 1000);

/** `source` is the configuration that reaches it. `items`, `rules`, `valueSets` and `batches` are there to change. */
export async function startGateway(t, { pageSize = 1000 } = {}) {
  const anchor = await certify('CN=Trust anchor');
  const authority = await certify('CN=TLS authority');
  const server = await certify('CN=Gateway', { issuer: authority, address: '127.0.0.1' });
  const client = await certify('C=DE, CN=Authentication');
  const countries = new Map();

  function trustList(type) {
    const items = gateway.items.filter(({ certificateType }) => !type || certificateType === type.toUpperCase());
    return { body: items.sort((a, b) => (a.kid < b.kid ? -1 : 1)) };
  }

  function rulesOf(country) {
    const body = {};
    for (const { rule, cms } of gateway.rules.filter((entry) => entry.country === country)) {
      body[rule.Identifier] ??= [];
      body[rule.Identifier].unshift({ version: rule.Version, validFrom: rule.ValidFrom, validTo: rule.ValidTo, cms });
    }
    return { body };
  }

  function valueSet(id) {
    const body = gateway.valueSets.find(({ valueSetId }) => valueSetId === decodeURIComponent(id));
    return body && { body };
  }

  function batchIndex(since = '') {
    if (!ISO_TIME.test(since) || Date.parse(since) > Date.now()) return problem(400, 'If-Modified-Since is not valid');
    const rows = [...gateway.batches]
      .filter(([, { date }]) => date * 1000 > Date.parse(since))
      .sort(([, a], [, b]) => a.date - b.date)
      .map(([batchId, { country, date, deleted }]) => ({ batchId, country, date: iso(date), deleted }));
    return rows.length ? { body: { more: rows.length > pageSize, batches: rows.slice(0, pageSize) } } : { status: 204 };
  }

  function batch(id, accept) {
    if (!/^application\/cms(-text)?$/.test(accept)) return problem(406, 'Not acceptable');
    if (!UUID.test(id)) return problem(400, 'Not a batch id');
    const found = gateway.batches.get(id);
    if (found?.deleted) return problem(410, 'Deleted');
    return found && { headers: { 'content-type': accept, etag: id }, body: found.cms };
  }

  function route({ socket, headers }, { pathname }) {
    if (!socket.getPeerCertificate().raw?.equals(client.certificate.raw)) return problem(401, 'Unknown certificate');
    const [, name, parameter] = pathname.split('/');
    if (name === 'trustList') return trustList(parameter);
    if (name === 'countrylist') return { body: [...countries.keys()] };
    if (name === 'rules') return rulesOf(parameter);
    if (name === 'valuesets') {
      return parameter ? valueSet(parameter) : { body: gateway.valueSets.map(({ valueSetId }) => valueSetId) };
    }
    if (name !== 'revocation-list') return undefined;
    if (!gateway.mayReadRevocations) return problem(403, 'RevocationListReader is missing');
    return parameter ? batch(parameter, headers.accept) : batchIndex(headers['if-modified-since']);
  }

  const gateway = await startUpstream(t, route, { ...server.pem, requestCert: true, rejectUnauthorized: false });
  const folder = scratch();
  function save(name, text) {
    writeFileSync(path.join(folder, name), text);
    return path.join(folder, name);
  }

  return Object.assign(gateway, {
    source: {
      gateway: gateway.url,
      clientCertificate: save('client.pem', client.pem.cert),
      clientKey: save('client.key', client.pem.key),
      trustAnchor: save('anchor.pem', anchor.pem.cert),
      ca: save('ca.pem', authority.pem.cert),
    },
    items: [],
    rules: [],
    valueSets: [],
    batches: new Map(),
    mayReadRevocations: true,

    list(certificateType, { kid, certificate: { raw }, country }, signer = anchor, style = {}) {
      const item = {
        kid,
        timestamp: '2022-01-02T03:04:05+01:00',
        country,
        certificateType,
        thumbprint: createHash('sha256').update(raw).digest('hex'),
        signature: signCms(signer, raw, { detached: true, ...style }),
        rawData: raw.toString('base64'),
      };
      gateway.items.push(item);
      return item;
    },
    async onboard(country, keyType = 'ec') {
      const csca = await certify(`C=${country}, CN=CSCA`, { keyType });
      const upload = await certify(`C=${country}, CN=Upload`, { keyType });
      gateway.list('CSCA', csca);
      gateway.list('UPLOAD', upload);
      countries.set(country, { csca, upload });
      return { csca, upload };
    },
    async addSigner(country, { style, ...changes } = {}) {
      const { csca, upload } = { ...countries.get(country), ...changes };
      const signer = await certify(`C=${country}, CN=Document signer`, { issuer: csca });
      return { ...signer, item: gateway.list('DSC', signer, upload, style) };
    },
    addRule(rule, { country = rule.Country, upload = countries.get(country).upload } = {}) {
      gateway.rules.push({ country, rule, cms: signJson(upload, rule) });
    },
    addBatch(content, { country = content.country, upload = countries.get(country).upload, date = thisSecond() } = {}) {
      const id = randomUUID();
      gateway.batches.set(id, { country, date, deleted: false, cms: signJson(upload, content) });
      return id;
    },
    deleteBatch(id) {
      Object.assign(gateway.batches.get(id), { deleted: true, date: thisSecond() });
    },
  });
}
