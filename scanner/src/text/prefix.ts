import { isHealthCard } from '#certificates/shc/carriers';

/** Whether a code is meant as a certificate or a chunk of one, even of a version that will be refused. */
export const isCertificate = (code: string): boolean => /^\s*HC[0-9A-Z]:/i.test(code) || isHealthCard(code.trimStart());
