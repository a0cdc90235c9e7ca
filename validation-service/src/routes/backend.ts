// The routes that decorators call.
import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import type { KeyStore } from '#identity/keys/key-store';
import { SessionRequest, Subject } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import { toSeconds } from '#shared/protocol/time';
import { readWalletKey } from '#shared/protocol/wallet-key';
import { type Api, empty, JWT, jwtAnswer, problems } from '#shared/server/api';
import type { Service } from '../service.js';
import { readCallback } from '../sessions/callback.js';
import { byBackendToken } from './callers.js';

const NONCE_BYTES = 16;

const common = { params: Type.Object({ sub: Subject }), security: [{ backendToken: [] }] };
const refusals = { 401: 'No backend token of a registered provider for this URL, or no client certificate' };
const alreadyOk = { 409: 'The verdict is already OK' };

const Initialized = Type.Object(
  { sub: Type.String(), subject: Type.String(), exp: Type.Integer(), aud: Type.String() },
  { description: 'The session. With X-Crypto-Enc: true also encKey; with X-Crypto-Sign: true also signKey and sigKey' },
);

export function backendRoutes(api: Api, service: Service): void {
  const { config, keys, sessions } = service;
  const { admit: preParsing, callerOf } = byBackendToken(service);

  const initialize = {
    ...common,
    summary: "Begin a session for a wallet's key",
    body: SessionRequest,
    response: { 201: Initialized, ...problems({ ...refusals, ...alreadyOk }) },
  };
  api.put('/initialize/:sub', { preParsing, schema: initialize }, async (request, reply) => {
    const [caller, { body, params }] = [callerOf(request), request];
    const expected = {
      pubKey: readWalletKey(body.pubKey).pubKey,
      nonce: readNonce(body.nonce),
      jti: body.jti ?? undefined,
    };
    const endsAt = await sessions.begin(caller, expected, readCallback(body.callback, caller.provider));
    const aud = `${config.url}/validate/${encodeURIComponent(params.sub)}`;
    reply.code(201);
    return { sub: params.sub, subject: params.sub, exp: toSeconds(endsAt), aud, ...keysAskedFor(request, keys) };
  });

  const end = {
    ...common,
    summary: 'End a session',
    response: { 204: empty('It has ended'), ...problems({ ...refusals, ...alreadyOk }) },
  };
  api.delete('/initialize/:sub', { preParsing, schema: end }, async (request, reply) => {
    await sessions.end(callerOf(request));
    reply.code(204);
  });

  const status = {
    ...common,
    summary: "A session's verdict, without reasons",
    response: {
      200: jwtAnswer("The provider's result token"),
      204: empty('Waiting'),
      ...problems({ ...refusals, 410: 'No session' }),
    },
  };
  api.get('/status/:sub', { preParsing, schema: status }, async (request, reply) => {
    const token = await sessions.resultOf(callerOf(request));
    if (token) reply.type(JWT);
    else reply.code(204);
    return token;
  });
}

function readNonce(text: string): string {
  const nonce = Buffer.from(text, 'base64');
  if (nonce.length === NONCE_BYTES) return nonce.toString('base64');
  throw new Problem('malformed-request', `nonce: expected ${NONCE_BYTES} bytes as base64`);
}

function keysAskedFor({ headers }: FastifyRequest, keys: KeyStore): object {
  const isSet = (name: string): boolean => headers[name]?.toString().toLowerCase() === 'true';
  const signKey = isSet('x-crypto-sign') || isSet('x-crypto-sig') ? keys.active('signing').jwk : undefined;
  return { encKey: isSet('x-crypto-enc') ? keys.active('rsa').jwk : undefined, signKey, sigKey: signKey };
}
