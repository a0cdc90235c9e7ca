import type { Details } from './en.js';

export const de: Details = {
  failed: {
    PREFIX: 'Dies ist nicht der QR-Code eines Gesundheitszertifikats, das wir prüfen können.',
    BASE45: 'Der QR-Code ist beschädigt oder unvollständig. Bitte scannen Sie ihn erneut.',
    COMPRESSION: 'Der Inhalt des QR-Codes lässt sich nicht entpacken. Bitte scannen Sie ihn erneut.',
    COSE: 'Der QR-Code enthält kein signiertes Zertifikat.',
    JWS: 'Die Health Card ist beschädigt oder unvollständig. Bitte scannen Sie sie erneut.',
    KID: 'Das Zertifikat wurde von einer Stelle signiert, die hier nicht anerkannt ist.',
    SIGNATURE: 'Die Signatur des Zertifikats ist ungültig.',
    CBOR: 'Der Inhalt des Zertifikats ist nicht lesbar. Bitte lassen Sie sich ein neues ausstellen.',
    SCHEMA: 'Die Angaben im Zertifikat sind unvollständig oder fehlerhaft. Bitte lassen Sie sich ein neues ausstellen.',
    HASH: 'Dies ist nicht das Zertifikat, das für diese Prüfung angekündigt wurde.',
    VALUESET: 'Das Zertifikat verwendet einen Code, der nicht in den amtlichen Listen steht.',
    WRONGCERT: 'Diese Art von Zertifikat wird für diese Buchung nicht akzeptiert.',
    NOTVALIDYET: 'Das Zertifikat ist zum geprüften Zeitpunkt noch nicht gültig.',
    EXPIRED: 'Das Zertifikat ist zum geprüften Zeitpunkt abgelaufen.',
    NOTYETVALIDONDATE: 'Das Zertifikat wird erst nach Beginn Ihrer Reise oder Veranstaltung gültig.',
    EXPIREDONDATE: 'Die Gültigkeit des Zertifikats endet vor dem Ende Ihrer Reise oder Veranstaltung.',
    EXPIREDONCLOCK:
      'Der Signaturschlüssel der ausstellenden Stelle ist zum geprüften Zeitpunkt nicht gültig. Bitte lassen Sie sich ein neues Zertifikat ausstellen.',
    KEYUSAGE: 'Die ausstellende Stelle darf diese Art von Zertifikat nicht signieren.',
    FNTNOMATCH: 'Der Nachname im Zertifikat stimmt nicht mit der Buchung überein.',
    GNTNOTMATCH: 'Der Vorname im Zertifikat stimmt nicht mit der Buchung überein.',
    DOBNOMATCH: 'Das Geburtsdatum im Zertifikat stimmt nicht mit der Buchung überein.',
    REVOKED: 'Das Zertifikat wurde von der ausstellenden Stelle widerrufen.',
    TESTPOSITIVE: 'Das Testergebnis ist positiv.',
    INCOMPLETE:
      'Einige Regeln oder Widerrufe, die für dieses Zertifikat gelten, konnten nicht geladen werden. Bitte lassen Sie es vom Personal prüfen.',
    STALE:
      'Unsere Listen der Aussteller, Regeln oder Widerrufe sind veraltet. Bitte lassen Sie das Zertifikat vom Personal prüfen.',
  },
  doubtful: {
    WRONGCERT:
      'Wir konnten nicht feststellen, ob der Impfstoff gegen eine Krankheit schützt, nach der diese Buchung fragt. Bitte lassen Sie das Zertifikat vom Personal prüfen.',
    NOTYETVALIDONDATE:
      'Die Daten im Zertifikat lassen offen, ob die Impfung für Ihre Reise schon gilt. Bitte lassen Sie es vom Personal prüfen.',
    EXPIREDONDATE:
      'Die Daten im Zertifikat lassen offen, ob die Impfung für Ihre Reise noch gilt. Bitte lassen Sie es vom Personal prüfen.',
    EXPIREDONCLOCK:
      'Die Impfung gilt lebenslang, aber der Signaturschlüssel des Ausstellers ist abgelaufen. Bitte lassen Sie das Zertifikat vom Personal prüfen.',
    FNTNOMATCH:
      'Der Nachname ließ sich der Buchung nicht eindeutig zuordnen. Bitte zeigen Sie dem Personal Ihren Ausweis.',
    GNTNOTMATCH:
      'Der Vorname ließ sich der Buchung nicht eindeutig zuordnen. Bitte zeigen Sie dem Personal Ihren Ausweis.',
    DOBNOMATCH:
      'Das Geburtsdatum ist im Zertifikat oder in der Buchung unvollständig. Bitte zeigen Sie dem Personal Ihren Ausweis.',
    REVOKED: 'Ein Widerruf des Zertifikats ließ sich nicht ausschließen. Bitte lassen Sie es vom Personal prüfen.',
    TESTPOSITIVE:
      'Das Zertifikat gibt nicht an, ob das Testergebnis negativ oder positiv ist. Bitte lassen Sie es vom Personal prüfen.',
  },
  unjudged: {
    format: 'Dieser Code hat das Format {name}, das wir nicht prüfen. Bitte zeigen Sie ihn dem Personal.',
    link: 'Dieser Code ist nur ein Link zu Gesundheitsdaten, und wir folgen keinen Links. Bitte verwenden Sie das Zertifikat selbst.',
    medication: 'Dieser Code ist eine Medikamentenliste und kein Impfnachweis.',
    chunk: 'Dies ist nur ein Teil einer SMART Health Card. Bitte scannen Sie alle ihre QR-Codes zusammen.',
  },
  implausible: {
    emptyMember: 'Im Zertifikat ist eine Pflichtangabe leer.',
    doseNumber: 'Das Zertifikat nennt eine unmögliche Zahl von Impfdosen.',
    otherDisease: 'Das Zertifikat betrifft nicht COVID-19.',
    sampledAfterIssue: 'Das Zertifikat wurde mehr als einen Tag vor der Probenahme ausgestellt.',
    earlyRecovery: 'Das Genesungszertifikat wird vor dem elften Tag nach dem positiven Test verwendet.',
    unlistedDevice: 'Das Zertifikat nennt keinen Schnelltest, der auf der Liste der anerkannten Tests steht.',
    withdrawnDevice:
      'Das Zertifikat nennt einen Schnelltest, der bereits von der Liste der anerkannten Tests gestrichen war.',
  },
  rules: {
    noneForDestination:
      'Für dieses Zertifikat sind uns an Ihrem Reiseziel keine Regeln bekannt. Bitte lassen Sie es vom Personal prüfen.',
    noneForCategory:
      'Der Anbieter hat in Ihrer Buchungskategorie keine Regeln für dieses Zertifikat. Bitte lassen Sie es vom Personal prüfen.',
    tooCostly:
      'Die Regeln des Anbieters für Ihre Buchung sind zu umfangreich, um sie auf das Zertifikat anzuwenden. Bitte lassen Sie es vom Personal prüfen.',
    undescribed: 'Das Zertifikat muss eine Zugangsbedingung erfüllen.',
  },
};
