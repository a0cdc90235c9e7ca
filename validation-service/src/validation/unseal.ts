import { openEnvelope } from '#certificates/formats';
import type { KeyStore } from '#identity/keys/key-store';
import type { Submission } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import type { SchemeName } from '#shared/protocol/schemes';
import { importWalletKey, isSignedByWallet } from '#shared/protocol/wallet-key';
import { PoolBudget } from '#shared/server/overload';
import { SCHEMES } from '../sealing/schemes.js';
import type { ExpectedWallet } from '../sessions/sessions.js';

/** Gives the certificate's text in a submission, if the expected wallet made it for this session. */
export type Unseal = (submission: Submission, wallet: ExpectedWallet, accessToken: string) => Promise<string>;

const bytes = (base64: string): Buffer => Buffer.from(base64, 'base64');

const undecryptable = (): Problem =>
  new Problem('undecryptable', 'The certificate does not open with this key, nonce and access token.');
const wrongSignature = (): Problem =>
  new Problem('wrong-signature', 'sig: is no signature of kind sigAlg by the key that the access token was issued to');

export function createUnseal(offered: SchemeName[], keys: KeyStore): Unseal {
  const threadPool = new PoolBudget();

  return async ({ encScheme, kid, encKey, dcc, sig, sigAlg }, { pubKey, nonce }, accessToken) => {
    const name = offered.find((candidate) => candidate === encScheme);
    if (!name) throw new Problem('unknown-scheme', `encScheme: expected ${offered.join(' or ')}`);
    const scheme = SCHEMES[name];
    const key = keys.accepted(scheme.keyPurpose).find((candidate) => candidate.kid === kid);
    if (!key) throw new Problem('unknown-key', 'kid: is no key of this scheme. Read the identity document again');

    const sealed = { encKey: bytes(encKey), ciphertext: bytes(dcc), nonce: bytes(nonce), accessToken };
    const open = async (): Promise<Buffer> => {
      try {
        return await scheme.open(sealed, key.privateKey);
      } catch {
        throw undecryptable();
      }
    };
    const plaintext = await (scheme.keyPurpose === 'rsa' ? threadPool.run(open) : open());
    const text = plaintext.toString();

    // Shipped wallets sign the ciphertext; the guidelines say the plaintext.
    const walletKey = importWalletKey(pubKey);
    const isSigned = [sealed.ciphertext, plaintext].some((data) =>
      isSignedByWallet(walletKey, sigAlg, data, bytes(sig)),
    );
    // Without a tag, any answer that differs from that for bad padding would be a padding oracle.
    if (!scheme.authenticated && (!isSigned || typeof openEnvelope(text) === 'string')) throw undecryptable();
    if (!isSigned) throw wrongSignature();
    return text;
  };
}
