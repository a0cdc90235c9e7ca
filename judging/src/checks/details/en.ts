export const en = {
  failed: {
    PREFIX: 'This is not the QR code of a health certificate that we can check.',
    BASE45: 'The QR code is damaged or incomplete. Please scan it again.',
    COMPRESSION: 'The content of the QR code cannot be unpacked. Please scan it again.',
    COSE: 'The QR code does not hold a signed certificate.',
    JWS: 'The health card is damaged or incomplete. Please scan it again.',
    KID: 'The certificate was signed by an issuer that is not recognised here.',
    SIGNATURE: 'The certificate’s signature is not valid.',
    CBOR: 'The certificate’s content cannot be read. Please ask its issuer for a new one.',
    SCHEMA: 'The certificate’s data is incomplete or wrongly formed. Please ask its issuer for a new one.',
    HASH: 'This is not the certificate that was announced for this check.',
    VALUESET: 'The certificate uses a code that is not on the official lists.',
    WRONGCERT: 'This kind of certificate is not accepted for this booking.',
    NOTVALIDYET: 'The certificate is not valid yet at the time for which it was checked.',
    EXPIRED: 'The certificate has expired by the time for which it was checked.',
    NOTYETVALIDONDATE: 'The certificate only becomes valid after your trip or event begins.',
    EXPIREDONDATE: 'The certificate’s validity ends before your trip or event does.',
    EXPIREDONCLOCK:
      'The issuer’s signing key is not valid at the time for which the certificate was checked. Please ask for a new certificate.',
    KEYUSAGE: 'The issuer is not authorised to sign this kind of certificate.',
    FNTNOMATCH: 'The family name on the certificate is not the one in the booking.',
    GNTNOTMATCH: 'The given name on the certificate is not the one in the booking.',
    DOBNOMATCH: 'The date of birth on the certificate is not the one in the booking.',
    REVOKED: 'The certificate has been revoked by its issuer.',
    TESTPOSITIVE: 'The test result is positive.',
    INCOMPLETE:
      'Some rules or revocations that apply to this certificate could not be loaded. Please have it checked by staff.',
    STALE: 'Our lists of issuers, rules or revocations are out of date. Please have the certificate checked by staff.',
  },
  doubtful: {
    WRONGCERT:
      'We could not tell whether the vaccine protects against a disease that this booking asks about. Please have the certificate checked by staff.',
    NOTYETVALIDONDATE:
      'The certificate’s dates leave open whether the vaccination already counts for your trip. Please have it checked by staff.',
    EXPIREDONDATE:
      'The certificate’s dates leave open whether the vaccination still counts for your trip. Please have it checked by staff.',
    EXPIREDONCLOCK:
      'The vaccination counts for life, but its issuer’s signing key has expired. Please have the certificate checked by staff.',
    FNTNOMATCH:
      'The family name could not be fully matched with the booking. Please show staff your identity document.',
    GNTNOTMATCH:
      'The given name could not be fully matched with the booking. Please show staff your identity document.',
    DOBNOMATCH:
      'The date of birth is incomplete on the certificate or in the booking. Please show staff your identity document.',
    REVOKED: 'We could not rule out that the certificate has been revoked. Please have it checked by staff.',
    TESTPOSITIVE:
      'The certificate does not say whether the test result is negative or positive. Please have it checked by staff.',
  },
  unjudged: {
    format: 'This code has the format {name}, which we do not check. Please show it to staff.',
    link: 'This code is only a link to health data, and we do not follow links. Please use the certificate itself.',
    medication: 'This code is a medication list, and no proof of vaccination.',
    chunk: 'This is only a part of a SMART Health Card. Please scan all of its QR codes together.',
  },
  implausible: {
    emptyMember: 'A required entry in the certificate is empty.',
    doseNumber: 'The certificate gives an impossible number of doses.',
    otherDisease: 'The certificate is not about COVID-19.',
    sampledAfterIssue: 'The certificate was issued more than a day before the sample was taken.',
    earlyRecovery: 'The certificate of recovery is being used before the eleventh day after the positive test.',
    unlistedDevice: 'The certificate names no rapid test that is on the list of recognised tests.',
    withdrawnDevice: 'The certificate names a rapid test that had been taken off the list of recognised tests.',
  },
  rules: {
    noneForDestination:
      'We know of no rules at your destination for this certificate. Please have it checked by staff.',
    noneForCategory:
      'The provider has no rules for this certificate in your booking’s category. Please have it checked by staff.',
    tooCostly:
      'The provider’s rules for your booking are too complex for us to apply to the certificate. Please have it checked by staff.',
    undescribed: 'The certificate must meet a condition of entry.',
  },
};

export type Details = typeof en;
