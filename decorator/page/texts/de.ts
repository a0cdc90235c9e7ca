import type { Texts } from './en.js';

export const de: Texts = {
  code: 'de',
  locale: 'de',
  name: 'Deutsch',
  language: 'Sprache',
  heading: 'COVID-Zertifikat prüfen',
  steps: ['Zertifikat', 'Einwilligung', 'Ergebnis'],
  promise: 'Ihr Zertifikat wird auf diesem Gerät gelesen und verschlüsselt. Nur der Prüfdienst kann es öffnen.',
  privacyNotice: 'Datenschutzhinweise',
  continue: 'Weiter',
  back: 'Zurück',
  tryAgain: 'Erneut versuchen',
  tryAnother: 'Anderes Zertifikat versuchen',
  returnTo: (provider) => `Zurück zu ${provider}`,
  start: {
    title: 'Zertifikat hinzufügen',
    intro: 'Verwenden Sie das PDF oder ein Bild des QR-Codes Ihres digitalen COVID-Zertifikats der EU.',
    chooseFile: 'Datei auswählen',
    dropHint: 'oder hier ablegen: PDF, Bild oder Wallet-Pass',
    camera: 'Kamera nutzen',
    paste: 'Text einfügen',
    appTitle: 'Oder mit Ihrer Wallet-App',
    appIntro: 'Scannen Sie diesen Code mit der App. Das Ergebnis erscheint hier von selbst.',
    qrCode: 'QR-Code für Ihre Wallet-App',
    openApp: 'App hier öffnen',
  },
  paste: {
    title: 'Zertifikat einfügen',
    label: 'Der Text des QR-Codes, beginnend mit HC1:',
  },
  password: {
    title: 'Passwort des PDFs eingeben',
    intro: 'Dieses PDF ist geschützt. Das Passwort erfahren Sie vom Absender. Es bleibt auf diesem Gerät.',
    label: 'Passwort',
    wrong: 'Mit diesem Passwort lässt sich das PDF nicht öffnen. Bitte versuchen Sie es erneut.',
  },
  partlyRead: {
    title: 'Nicht alles war lesbar',
    advice:
      'Wir haben ein Zertifikat gefunden, aber ein weiterer Code oder eine weitere Datei war nicht lesbar. Falls Sie diese brauchen, gehen Sie zurück und wählen Sie ein schärferes Bild oder das Original-PDF.',
  },
  camera: {
    title: 'Zertifikat scannen',
    hint: 'Halten Sie den QR-Code in den Rahmen. Kein Bild verlässt dieses Gerät.',
    otherCode: 'Dieser Code ist kein COVID-Zertifikat. Zeigen Sie den Code auf Ihrem Zertifikat.',
  },
  problems: {
    noCode:
      'In dieser Datei haben wir keinen QR-Code gefunden. Versuchen Sie ein schärferes Bild des ganzen Codes oder das Original-PDF.',
    otherCode:
      'Diese Datei enthält einen Code, aber kein COVID-Zertifikat. Wählen Sie die Datei mit Ihrem Impf-, Test- oder Genesenenzertifikat.',
    notCertificateText:
      'Dieser Text ist kein COVID-Zertifikat. Fügen Sie ihn vollständig ab HC1: ein oder wählen Sie eine Datei.',
    tooLarge: 'Diese Datei ist zu groß. Machen Sie ein Bildschirmfoto des QR-Codes und wählen Sie dieses aus.',
    locked:
      'Dieses PDF ist mit einem Passwort geschützt. Öffnen Sie es, machen Sie ein Bildschirmfoto des QR-Codes und wählen Sie dieses aus.',
    unreadable:
      'Diese Datei lässt sich nicht öffnen. Wählen Sie ein PDF oder ein Bild, etwa ein Bildschirmfoto des QR-Codes.',
    noReader:
      'Der QR-Code-Leser konnte nicht geladen werden. Prüfen Sie Ihre Verbindung und laden Sie die Seite neu, oder nutzen Sie Ihre Wallet-App.',
    cameraRefused:
      'Diese Seite darf die Kamera nicht nutzen. Erlauben Sie es in den Browsereinstellungen oder wählen Sie eine Datei.',
    noCamera: 'Es ist keine Kamera verfügbar. Schließen Sie andere Apps, die sie nutzen, oder wählen Sie eine Datei.',
  },
  consent: {
    count: (step) => `Einwilligung ${step} von 2`,
    startTitle: 'Buchungsdaten weitergeben?',
    bookingGoes: (provider) =>
      `${provider} stellt Ihren Namen, Ihr Geburtsdatum und Ihre Reisedaten für einen separaten Prüfdienst bereit.`,
    certificateStays: 'Ihr Zertifikat wird noch nicht gesendet. Wir fragen Sie vorher noch einmal.',
    providerSays: (provider) => `Von ${provider}`,
    serviceTitle: 'Wer soll Ihr Zertifikat prüfen?',
    sendTitle: 'Dieses Zertifikat senden?',
    several: 'Wir haben mehrere Zertifikate gefunden. Nur das ausgewählte wird gesendet.',
    born: (date) => `Geboren am ${date}`,
    unreadable: 'Unlesbares Zertifikat',
    serviceGets: (service) =>
      `${service} erhält das ganze Zertifikat verschlüsselt und gleicht es mit Ihrer Buchung ab.`,
    providerGets: (provider) => `${provider} erfährt nur das Ergebnis: weder das Zertifikat noch die Gründe.`,
    agree: 'Ich stimme zu',
    another: 'Anderes Zertifikat wählen',
    decline: 'Ablehnen',
    declineHint: 'Wenn Sie ablehnen, wird diese Online-Prüfung abgebrochen.',
  },
  conditions: {
    title: 'Womit es abgeglichen wird',
    traveller: 'Person',
    accepted: 'Akzeptiert',
    departure: 'Abreise',
    destination: 'Ziel',
    clock: 'Stichzeitpunkt',
    categories: 'Kategorien',
    mode: 'Teilprüfung',
    cryptographic: 'Nur Signatur, Gültigkeit und Person. Die Einreiseregeln des Ziels werden nicht geprüft.',
    structure:
      'Nur, ob es das erwartete Zertifikat und richtig aufgebaut ist. Signatur, Person und Einreiseregeln werden nicht geprüft.',
  },
  warnings: {
    otherPerson: (traveller) =>
      `Dieses Zertifikat gehört offenbar einer anderen Person und wird wohl nicht akzeptiert. Die Buchung gilt für ${traveller}.`,
    wrongType: (types) => `Diese Art von Zertifikat wird für diese Buchung nicht akzeptiert. Akzeptiert: ${types}.`,
    unreadable:
      'Dieses Zertifikat scheint beschädigt oder unvollständig und wird wohl nicht akzeptiert. Versuchen Sie die Originaldatei.',
  },
  types: {
    v: 'Impfung',
    r: 'Genesung',
    t: 'Test',
    tp: 'PCR-Test',
    tr: 'Antigen-Schnelltest',
  },
  busy: {
    loading: 'Ihre Buchung wird geladen…',
    reading: 'QR-Code wird gesucht…',
    connecting: 'Verbindung zum Prüfdienst…',
    checking: 'Ihr Zertifikat wird geprüft…',
    cancelling: 'Wird abgebrochen…',
  },
  verdicts: {
    OK: ['Zertifikat akzeptiert', (provider) => `Alles erledigt: ${provider} erhält das Ergebnis automatisch.`],
    CHK: [
      'Manuelle Prüfung nötig',
      (provider) =>
        `Wir konnten es online nicht bestätigen. Versuchen Sie ein anderes Zertifikat oder zeigen Sie Ihre Unterlagen dem Personal von ${provider}.`,
    ],
    NOK: [
      'Zertifikat nicht akzeptiert',
      (provider) =>
        `Es gilt nicht für diese Buchung. Versuchen Sie ein anderes Zertifikat oder wenden Sie sich an ${provider}.`,
    ],
  },
  reasonsElsewhere:
    'Die Gründe werden nicht gespeichert. Sie stehen nur in der App oder dem Fenster, aus dem das Zertifikat gesendet wurde.',
  phases: {
    TechnicalVerification: 'Technische Prüfung',
    IssuerInvalidation: 'Regeln des Ausstellers',
    DestinationAcceptance: 'Regeln am Zielort',
    TravellerAcceptance: 'Regeln für Reisende',
  },
  states: {
    passed: 'Bestanden',
    open: 'Zu prüfen',
    failed: 'Nicht bestanden',
    skipped: 'Nicht geprüft',
  },
  notices: {
    incomplete: [
      'Dieser Link ist unvollständig',
      'Gehen Sie zurück zu Ihrer Buchung und öffnen Sie die Zertifikatsprüfung von dort.',
    ],
    expired: [
      'Dieser Link ist abgelaufen',
      'Gehen Sie zurück zu Ihrer Buchung und starten Sie die Zertifikatsprüfung neu.',
    ],
    closed: [
      'Diese Prüfung ist beendet',
      'Sie wurde abgebrochen oder ist abgelaufen. Gehen Sie zurück zu Ihrer Buchung, um eine neue zu starten.',
    ],
    cancelled: [
      'Prüfung abgebrochen',
      'Dieses Zertifikat wurde nicht gesendet. Zeigen Sie es dem Personal vor Ort oder starten Sie über Ihre Buchung neu.',
    ],
    notCancelled: [
      'Noch nicht abgebrochen',
      'Dieses Zertifikat wurde nicht gesendet, aber Ihr Abbruch kam nicht an. Prüfen Sie Ihre Verbindung und versuchen Sie es erneut.',
    ],
    unavailable: [
      'Der Dienst ist nicht erreichbar',
      'Prüfen Sie Ihre Verbindung und versuchen Sie es in einigen Minuten erneut. Sie können Ihr Zertifikat auch dem Personal vor Ort zeigen.',
    ],
    interrupted: [
      'Die Prüfung wurde unterbrochen',
      'Sie hat zu lange gedauert oder wurde anderswo neu gestartet. Bitte versuchen Sie es erneut.',
    ],
    unsafe: [
      'Zu Ihrer Sicherheit angehalten',
      'Die Antwort des Dienstes ließ sich nicht verifizieren. Prüfen Sie Datum und Uhrzeit Ihres Geräts und versuchen Sie es erneut, oder zeigen Sie Ihr Zertifikat dem Personal.',
    ],
    tooManyAttempts: [
      'Zu viele Versuche',
      'Starten Sie über Ihre Buchung eine neue Prüfung oder zeigen Sie Ihr Zertifikat dem Personal vor Ort.',
    ],
  },
};
