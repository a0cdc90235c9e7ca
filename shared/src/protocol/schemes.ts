export const ECDH_GCM = 'ECDHHPKEWithSHA256AESGCM';
export const RSA_GCM = 'RSAOAEPWithSHA256AESGCM';
export const RSA_CBC = 'RSAOAEPWithSHA256AESCBC';

export type SchemeName = typeof ECDH_GCM | typeof RSA_GCM | typeof RSA_CBC;
