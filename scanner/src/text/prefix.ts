/** Whether a code is meant as a certificate, even one of a version that will be refused. */
export const isCertificate = (code: string): boolean => /^\s*HC[0-9A-Z]:/i.test(code);
