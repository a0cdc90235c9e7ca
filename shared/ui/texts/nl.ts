import { forEachUnjudgedFormat } from '#certificates/unjudged';
import type { CommonTexts } from './en.js';

export const nl: CommonTexts = {
  code: 'nl',
  locale: 'nl',
  name: 'Nederlands',
  language: 'Taal',
  continue: 'Verder',
  back: 'Terug',
  reading: 'De QR-code wordt gezocht…',
  sources: {
    chooseFile: 'Bestand kiezen',
    dropHint: 'of sleep het hierheen: pdf, afbeelding of Wallet-kaart',
    camera: 'Camera gebruiken',
    paste: 'Tekst plakken',
  },
  paste: {
    title: 'Plak uw bewijs',
    label: 'De tekst van de QR-code, die begint met HC1: of shc:/',
  },
  password: {
    title: 'Voer het wachtwoord van de pdf in',
    intro: 'Deze pdf is beveiligd. De afzender kan u het wachtwoord geven. Het blijft op dit apparaat.',
    label: 'Wachtwoord',
    wrong: 'Met dit wachtwoord gaat de pdf niet open. Probeer het opnieuw.',
  },
  partlyRead: {
    title: 'Niet alles was leesbaar',
    advice:
      'We vonden een bewijs, maar een andere code of een ander bestand was niet leesbaar. Hebt u dat nodig, ga dan terug en kies een scherpere foto of de originele pdf.',
  },
  camera: {
    title: 'Scan uw bewijs',
    hint: 'Houd de QR-code binnen het kader. Er verlaat geen beeld dit apparaat.',
    otherCode: 'Deze code is geen gezondheidsbewijs. Toon de code op uw bewijs.',
    nextChunk: 'Deze kaart heeft meerdere QR-codes. Toon nu de volgende.',
  },
  problems: {
    noCode: 'We vonden geen QR-code in dit bestand. Probeer een scherpere foto van de hele code, of de originele pdf.',
    otherCode:
      'Dit bestand bevat een code, maar geen gezondheidsbewijs. Kies het bestand met uw vaccinatie-, test- of herstelbewijs.',
    notCertificateText:
      'Deze tekst is geen gezondheidsbewijs. Plak de hele tekst vanaf HC1: of shc:/, of kies een bestand.',
    tooLarge: 'Dit bestand is te groot. Maak een schermafbeelding van de QR-code en kies die.',
    locked:
      'Deze pdf is beveiligd met een wachtwoord. Open het bestand, maak een schermafbeelding van de QR-code en kies die.',
    unreadable:
      'We kunnen dit bestand niet openen. Kies een pdf of een afbeelding, zoals een schermafbeelding van de QR-code.',
    noReader:
      'De QR-lezer kon niet worden geladen. Controleer uw verbinding en laad de pagina opnieuw, of gebruik uw wallet-app.',
    cameraRefused:
      'Deze pagina mag de camera niet gebruiken. Sta dit toe in uw browserinstellingen, of kies een bestand.',
    noCamera: 'Er is geen camera beschikbaar. Sluit andere apps die de camera gebruiken, of kies een bestand.',
    link: 'Deze code is alleen een link naar gezondheidsgegevens, en we volgen geen links. Gebruik het bewijs zelf.',
    chunk: 'Dit is slechts een deel van een SMART Health Card. Kies de bestanden met alle QR-codes ervan tegelijk.',
    ...forEachUnjudgedFormat(
      (name) =>
        `Deze code heeft het formaat ${name}, dat hier niet kan worden gecontroleerd. Gebruik een ander bewijs, of toon dit aan het personeel.`,
    ),
  },
  types: {
    v: 'Vaccinatie',
    r: 'Herstel',
    t: 'Test',
    tp: 'PCR-test',
    tr: 'Antigeensneltest',
    'yellow-fever': 'Gele koorts',
    polio: 'Polio',
    'meningococcal-acwy': 'Meningokokken ACWY',
  },
  phases: {
    TechnicalVerification: 'Technische controle',
    IssuerInvalidation: 'Regels van de uitgever',
    DestinationAcceptance: 'Regels van de bestemming',
    TravellerAcceptance: 'Regels voor reizigers',
  },
  states: {
    passed: 'In orde',
    open: 'Te controleren',
    failed: 'Niet in orde',
    skipped: 'Overgeslagen',
  },
};
