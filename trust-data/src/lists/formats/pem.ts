import { InputError } from '#shared/errors';
import { signerFromCertificate } from '../certificate.js';
import type { Format } from '../format.js';
import { bytesOf } from '../members.js';

export function pemBlocks(text: string): { label: string; body: string }[] {
  return text
    .split('-----BEGIN ')
    .slice(1)
    .map((block) => {
      const [, label, body] = /^([A-Z0-9 ]+)-----(.*?)-----END \1-----/s.exec(block) ?? [];
      if (label === undefined || body === undefined) throw new InputError('a PEM block is cut short');
      return { label, body };
    });
}

/** Certificates, with any text between them. */
export const pem: Format = {
  name: 'a PEM file',
  matches: ({ text, json }) => json === undefined && text.includes('-----BEGIN '),
  entries: ({ text }) =>
    pemBlocks(text).map(({ label, body }) => ({
      read() {
        if (!/^(X509 )?CERTIFICATE$/.test(label)) throw new InputError(`a ${label} is no certificate, and has no kid`);
        return signerFromCertificate(bytesOf(body, 'the PEM block'));
      },
    })),
};
