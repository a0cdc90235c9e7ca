import { nl as common } from '#ui/texts/nl';
import type { Texts } from './en.js';

export const nl: Texts = {
  ...common,
  heading: 'Controle van uw gezondheidsbewijs',
  steps: ['Bewijs', 'Toestemming', 'Resultaat'],
  promise: 'Uw bewijs wordt op dit apparaat gelezen en versleuteld. Alleen de validatiedienst kan het openen.',
  privacyNotice: 'Privacyverklaring',
  tryAgain: 'Opnieuw proberen',
  tryAnother: 'Ander bewijs proberen',
  returnTo: (provider) => `Terug naar ${provider}`,
  start: {
    title: 'Voeg uw bewijs toe',
    intro: 'Gebruik de pdf of een afbeelding van de QR-code van uw vaccinatie-, test- of herstelbewijs.',
    appTitle: 'Of gebruik uw wallet-app',
    appIntro: 'Scan deze code met de app. Het resultaat verschijnt hier vanzelf.',
    qrCode: 'QR-code voor uw wallet-app',
    openApp: 'App hier openen',
  },
  consent: {
    count: (step) => `Toestemming ${step} van 2`,
    startTitle: 'Uw boekingsgegevens delen?',
    bookingGoes: (provider) =>
      `${provider} zet uw naam, geboortedatum en reisgegevens klaar voor een aparte validatiedienst.`,
    certificateStays: 'Uw bewijs wordt nog niet verstuurd. We vragen het u eerst nog een keer.',
    providerSays: (provider) => `Van ${provider}`,
    serviceTitle: 'Wie moet uw bewijs controleren?',
    sendTitle: 'Dit bewijs versturen?',
    several: 'We vonden meerdere bewijzen. Alleen het gekozen bewijs wordt verstuurd.',
    born: (date) => `Geboren op ${date}`,
    unreadable: 'Onleesbaar bewijs',
    otherVaccination: 'Andere vaccinatie',
    noProof: 'Geen vaccinatie',
    serviceGets: (service) => `${service} krijgt het hele bewijs, versleuteld, en vergelijkt het met uw boeking.`,
    providerGets: (provider) => `${provider} krijgt alleen het resultaat: niet het bewijs en niet de redenen.`,
    agree: 'Ik ga akkoord',
    another: 'Ander bewijs kiezen',
    decline: 'Weigeren',
    declineHint: 'Als u weigert, wordt deze online controle geannuleerd.',
  },
  conditions: {
    title: 'Waaraan het wordt getoetst',
    traveller: 'Reiziger',
    accepted: 'Geaccepteerd',
    departure: 'Vertrek',
    destination: 'Bestemming',
    clock: 'Peilmoment',
    categories: 'Categorieën',
    mode: 'Beperkte controle',
    cryptographic:
      'Alleen handtekening, geldigheid en houder. De inreisregels van de bestemming worden niet gecontroleerd.',
    structure:
      'Alleen of het het verwachte bewijs is en de opbouw klopt. Handtekening, houder en inreisregels worden niet gecontroleerd.',
  },
  warnings: {
    otherPerson: (traveller) =>
      `Dit lijkt het bewijs van iemand anders en wordt waarschijnlijk niet geaccepteerd. De boeking is voor ${traveller}.`,
    wrongType: (types) => `Dit soort bewijs wordt voor deze boeking niet geaccepteerd. Wel geaccepteerd: ${types}.`,
    unreadable:
      'Dit bewijs lijkt beschadigd of onvolledig en wordt waarschijnlijk niet geaccepteerd. Probeer het originele bestand.',
  },
  busy: {
    loading: 'Uw boeking wordt geladen…',
    connecting: 'Verbinden met de validatiedienst…',
    checking: 'Uw bewijs wordt gecontroleerd…',
    cancelling: 'Annuleren…',
  },
  verdicts: {
    OK: ['Bewijs geaccepteerd', (provider) => `Alles is geregeld: ${provider} ontvangt het resultaat automatisch.`],
    CHK: [
      'Handmatige controle nodig',
      (provider) =>
        `We konden het niet online bevestigen. Probeer een ander bewijs, of toon uw documenten aan het personeel van ${provider}.`,
    ],
    NOK: [
      'Bewijs niet geaccepteerd',
      (provider) =>
        `Het is niet geldig voor deze boeking. Probeer een ander bewijs, of neem contact op met ${provider}.`,
    ],
  },
  reasonsElsewhere:
    'De redenen worden niet bewaard. Ze staan alleen in de app of het venster waaruit het bewijs is verstuurd.',
  party: {
    stages: {
      start: () => [
        'Voeg ieders bewijzen toe',
        'Kies alle bestanden tegelijk. Eén pdf mag de bewijzen van het hele gezelschap bevatten.',
      ],
      more: (provider) => [
        'Nog niet iedereen is klaar',
        `Voeg toe wat nog ontbreekt, of laat uw documenten zien aan het personeel van ${provider}.`,
      ],
      staff: (provider) => [
        'Ga naar het personeel',
        `Het personeel van ${provider} heeft een bewijs geweigerd. Alleen het personeel kan dat veranderen.`,
      ],
      cleared: (provider) => [
        'Iedereen is klaar voor de reis',
        `Alles is geregeld: ${provider} krijgt de resultaten automatisch.`,
      ],
    },
    states: {
      waiting: 'Bewijs nodig',
      declined: 'Geweigerd. U kunt nog steeds een bewijs versturen',
      'not-required': 'Geen bewijs nodig',
      OK: 'Geaccepteerd',
      CHK: 'Handmatige controle nodig',
      NOK: 'Niet geaccepteerd',
      staffAccepted: 'Geaccepteerd door het personeel',
      staffRefused: 'Geweigerd door het personeel',
    },
    travellers: 'Reizigers',
    found: 'Gevonden bewijzen',
    useFor: 'Gebruiken voor',
    nobody: 'Niemand: niet versturen',
    noneFor: (names) => `Nog geen bewijs voor: ${names}. U kunt er daarna meer toevoegen.`,
    otherFiles: 'Andere bestanden kiezen',
    sendTitle: 'Deze bewijzen versturen?',
    sendNothing: 'Niets versturen',
    stillNeeded: (types) => `Voor deze controle wordt niets verstuurd. Een van deze is nodig: ${types}.`,
    declineHint: 'Als u weigert, wordt er niets verstuurd. U kunt later terugkomen.',
    declined:
      'Er is niets verstuurd. Voeg de bewijzen toe wanneer u wilt, of laat ze ter plaatse aan het personeel zien.',
    useApp: 'Een wallet-app gebruiken',
    appTitle: (name) => `Wallet-app van ${name}`,
    appNeeds:
      'Veel apps bieden een bewijs alleen aan als de boeking alle voornamen en de geboortedatum precies zo vermeldt als het bewijs. Biedt uw app er geen aan, ga dan terug en voeg het bestand toe.',
  },
  notices: {
    incomplete: ['Deze link is onvolledig', 'Ga terug naar uw boeking en open de controle van daaruit.'],
    expired: ['Deze link is verlopen', 'Ga terug naar uw boeking en start de controle opnieuw.'],
    closed: [
      'Deze controle is beëindigd',
      'De controle is geannuleerd of verlopen. Ga terug naar uw boeking om een nieuwe te starten.',
    ],
    cancelled: [
      'Controle geannuleerd',
      'Dit bewijs is niet verstuurd. Toon het ter plaatse aan het personeel, of begin opnieuw vanuit uw boeking.',
    ],
    notCancelled: [
      'Nog niet geannuleerd',
      'Dit bewijs is niet verstuurd, maar uw annulering is niet aangekomen. Controleer uw verbinding en probeer het opnieuw.',
    ],
    unavailable: [
      'De dienst is niet bereikbaar',
      'Controleer uw verbinding en probeer het over enkele minuten opnieuw. U kunt uw bewijs ook ter plaatse aan het personeel tonen.',
    ],
    interrupted: [
      'De controle is onderbroken',
      'Het duurde te lang, of de controle is elders opnieuw gestart. Probeer het opnieuw.',
    ],
    unsafe: [
      'Gestopt voor uw veiligheid',
      'Het antwoord van de dienst kon niet worden geverifieerd. Controleer de datum en tijd van uw apparaat en probeer het opnieuw, of toon uw bewijs aan het personeel.',
    ],
    tooManyAttempts: [
      'Te veel pogingen',
      'Start een nieuwe controle vanuit uw boeking, of toon uw bewijs ter plaatse aan het personeel.',
    ],
  },
};
