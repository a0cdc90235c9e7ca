import { forEachUnjudgedFormat } from '#certificates/unjudged';
import type { CommonTexts } from './en.js';

export const de: CommonTexts = {
  code: 'de',
  locale: 'de',
  name: 'Deutsch',
  language: 'Sprache',
  continue: 'Weiter',
  back: 'Zurück',
  reading: 'QR-Code wird gesucht…',
  sources: {
    chooseFile: 'Datei auswählen',
    dropHint: 'oder hier ablegen: PDF, Bild oder Wallet-Pass',
    camera: 'Kamera nutzen',
    paste: 'Text einfügen',
  },
  paste: {
    title: 'Zertifikat einfügen',
    label: 'Der Text des QR-Codes, beginnend mit HC1: oder shc:/',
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
    otherCode: 'Dieser Code ist kein Gesundheitszertifikat. Zeigen Sie den Code auf Ihrem Zertifikat.',
    nextChunk: 'Diese Karte hat mehrere QR-Codes. Zeigen Sie jetzt den nächsten.',
  },
  problems: {
    noCode:
      'In dieser Datei haben wir keinen QR-Code gefunden. Versuchen Sie ein schärferes Bild des ganzen Codes oder das Original-PDF.',
    otherCode:
      'Diese Datei enthält einen Code, aber kein Gesundheitszertifikat. Wählen Sie die Datei mit Ihrem Impf-, Test- oder Genesenenzertifikat.',
    notCertificateText:
      'Dieser Text ist kein Gesundheitszertifikat. Fügen Sie ihn vollständig ab HC1: oder shc:/ ein oder wählen Sie eine Datei.',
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
    link: 'Dieser Code ist nur ein Link zu Gesundheitsdaten, und wir folgen keinen Links. Verwenden Sie das Zertifikat selbst.',
    chunk:
      'Das ist nur ein Teil einer SMART Health Card. Wählen Sie die Dateien mit allen ihren QR-Codes zusammen aus.',
    ...forEachUnjudgedFormat(
      (name) =>
        `Dieser Code hat das Format ${name}, das hier nicht geprüft werden kann. Verwenden Sie ein anderes Zertifikat oder zeigen Sie dieses dem Personal.`,
    ),
  },
  types: {
    v: 'Impfung',
    r: 'Genesung',
    t: 'Test',
    tp: 'PCR-Test',
    tr: 'Antigen-Schnelltest',
    'yellow-fever': 'Gelbfieber',
    polio: 'Polio',
    'meningococcal-acwy': 'Meningokokken ACWY',
  },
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
};
