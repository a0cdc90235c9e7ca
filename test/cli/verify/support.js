import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { createIssuer, issue, NOW, rule, vaccination } from '../../support/certificates.js';
import { run, scratch } from '../../support/command.js';

export const cwd = scratch();
export function save(name, content) {
  const isJson = typeof content === 'object' && !Buffer.isBuffer(content);
  writeFileSync(path.join(cwd, name), isJson ? JSON.stringify(content) : content);
  return name;
}

export const issuer = await createIssuer();
export const payload = vaccination();
export const valid = issue(issuer, payload).text;
export const expired = issue(issuer, payload, { exp: NOW - 60 }).text;
save('valid.txt', valid);
save('expired.txt', expired);
save('first-dose.txt', issue(issuer, vaccination({ dn: 1 })).text);
export const TRUST = ['--trust', save('signer.pem', `${issuer.certificate}`)];
export const TO_NL = ['--rules', save('rules.json', [rule()]), '--to', 'nl'];

export const verify = (args, options) =>
  run(['verify', ...args], { cwd, ...options, env: { FORCE_COLOR: '', NO_COLOR: '', ...options?.env } });
export async function verifyJson(args, options) {
  const { code, stdout, stderr } = await verify([...args, '--json'], options);
  return {
    code,
    stderr,
    lines: stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  };
}
export const summary = ({ result, results }) =>
  [result, ...results.filter((check) => check.result !== 'OK').map(({ identifier }) => identifier)].join(' ');
export const identifiers = ({ results }) => results.map(({ identifier }) => identifier);
