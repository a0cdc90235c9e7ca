import { de as common } from '#ui/texts/de';
import type { Texts } from './en.js';

export const de: Texts = {
  ...common,
  heading: 'Gesundheitsnachweis prüfen',
  steps: ['Zertifikat', 'Einwilligung', 'Ergebnis'],
  promise: 'Ihr Zertifikat wird auf diesem Gerät gelesen und verschlüsselt. Nur der Prüfdienst kann es öffnen.',
  privacyNotice: 'Datenschutzhinweise',
  tryAgain: 'Erneut versuchen',
  tryAnother: 'Anderes Zertifikat versuchen',
  returnTo: (provider) => `Zurück zu ${provider}`,
  start: {
    title: 'Zertifikat hinzufügen',
    intro: 'Verwenden Sie das PDF oder ein Bild des QR-Codes Ihres Impf-, Test- oder Genesungszertifikats.',
    appTitle: 'Oder mit Ihrer Wallet-App',
    appIntro: 'Scannen Sie diesen Code mit der App. Das Ergebnis erscheint hier von selbst.',
    qrCode: 'QR-Code für Ihre Wallet-App',
    openApp: 'App hier öffnen',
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
    otherVaccination: 'Andere Impfung',
    noProof: 'Keine Impfung',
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
  busy: {
    loading: 'Ihre Buchung wird geladen…',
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
  party: {
    stages: {
      start: () => [
        'Zertifikate aller Reisenden hinzufügen',
        'Wählen Sie alle Dateien auf einmal. Ein PDF darf die Zertifikate der ganzen Gruppe enthalten.',
      ],
      more: (provider) => [
        'Noch sind nicht alle bereit',
        `Fügen Sie hinzu, was noch fehlt, oder zeigen Sie Ihre Unterlagen dem Personal von ${provider}.`,
      ],
      staff: (provider) => [
        'Bitte wenden Sie sich an das Personal',
        `Das Personal von ${provider} hat ein Zertifikat abgelehnt. Nur das Personal kann das ändern.`,
      ],
      cleared: (provider) => [
        'Alle sind reisebereit',
        `Alles erledigt: ${provider} erhält die Ergebnisse automatisch.`,
      ],
    },
    states: {
      waiting: 'Zertifikat erforderlich',
      declined: 'Abgelehnt. Sie können weiterhin ein Zertifikat senden',
      'not-required': 'Kein Zertifikat erforderlich',
      OK: 'Akzeptiert',
      CHK: 'Prüfung durch das Personal nötig',
      NOK: 'Nicht akzeptiert',
      staffAccepted: 'Vom Personal akzeptiert',
      staffRefused: 'Vom Personal abgelehnt',
    },
    travellers: 'Reisende',
    found: 'Gefundene Zertifikate',
    useFor: 'Verwenden für',
    nobody: 'Niemanden: nicht senden',
    noneFor: (names) => `Noch kein Zertifikat für: ${names}. Sie können danach weitere hinzufügen.`,
    otherFiles: 'Andere Dateien wählen',
    sendTitle: 'Diese Zertifikate senden?',
    sendNothing: 'Nichts senden',
    stillNeeded: (types) => `Für diese Prüfung wird nichts gesendet. Sie braucht eines davon: ${types}.`,
    declineHint: 'Wenn Sie ablehnen, wird nichts gesendet. Sie können später wiederkommen.',
    declined:
      'Es wurde nichts gesendet. Fügen Sie die Zertifikate später hinzu oder zeigen Sie sie dem Personal vor Ort.',
    useApp: 'Wallet-App verwenden',
    appTitle: (name) => `Wallet-App von ${name}`,
    appNeeds:
      'Viele Apps bieten ein Zertifikat nur an, wenn die Buchung alle Vornamen und das Geburtsdatum genau wie im Zertifikat enthält. Bietet Ihre App keines an, gehen Sie zurück und fügen Sie die Datei hinzu.',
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
