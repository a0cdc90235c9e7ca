import type { Texts } from './en.js';

export const fr: Texts = {
  code: 'fr',
  locale: 'fr',
  name: 'Français',
  language: 'Langue',
  heading: 'Contrôle du certificat COVID',
  steps: ['Certificat', 'Accord', 'Résultat'],
  promise: 'Votre certificat est lu et chiffré sur cet appareil. Seul le service de validation peut l’ouvrir.',
  privacyNotice: 'Politique de confidentialité',
  continue: 'Continuer',
  back: 'Retour',
  tryAgain: 'Réessayer',
  tryAnother: 'Essayer un autre certificat',
  returnTo: (provider) => `Retourner sur ${provider}`,
  start: {
    title: 'Ajoutez votre certificat',
    intro: 'Utilisez le PDF ou une image du code QR de votre certificat COVID numérique de l’UE.',
    chooseFile: 'Choisir un fichier',
    dropHint: 'ou déposez-le ici : PDF, image ou carte Wallet',
    camera: 'Utiliser la caméra',
    paste: 'Coller le texte',
    appTitle: 'Ou utilisez votre application',
    appIntro: 'Scannez ce code avec l’application. Le résultat s’affichera ici automatiquement.',
    qrCode: 'Code QR pour votre application',
    openApp: 'Ouvrir l’application ici',
  },
  paste: {
    title: 'Collez votre certificat',
    label: 'Le texte de son code QR, qui commence par HC1:',
  },
  password: {
    title: 'Saisissez le mot de passe du PDF',
    intro: 'Ce PDF est protégé. Son expéditeur peut vous donner le mot de passe. Celui-ci reste sur cet appareil.',
    label: 'Mot de passe',
    wrong: 'Ce mot de passe n’ouvre pas le PDF. Veuillez réessayer.',
  },
  partlyRead: {
    title: 'Tout n’a pas pu être lu',
    advice:
      'Nous avons trouvé un certificat, mais un autre code ou fichier est illisible. Si vous en avez besoin, revenez en arrière et choisissez une image plus nette ou le PDF d’origine.',
  },
  camera: {
    title: 'Scannez votre certificat',
    hint: 'Placez son code QR dans le cadre. Aucune image ne quitte cet appareil.',
    otherCode: 'Ce code n’est pas un certificat COVID. Présentez celui de votre certificat.',
  },
  problems: {
    noCode:
      'Aucun code QR n’a été trouvé dans ce fichier. Essayez une image plus nette du code entier, ou le PDF d’origine.',
    otherCode:
      'Ce fichier contient un code, mais pas un certificat COVID. Choisissez celui de votre certificat de vaccination, de test ou de rétablissement.',
    notCertificateText:
      'Ce texte n’est pas un certificat COVID. Collez-le en entier, à partir de HC1:, ou choisissez un fichier.',
    tooLarge: 'Ce fichier est trop volumineux. Faites une capture d’écran du code QR et choisissez-la.',
    locked:
      'Ce PDF est protégé par un mot de passe. Ouvrez-le, faites une capture d’écran du code QR et choisissez-la.',
    unreadable:
      'Impossible d’ouvrir ce fichier. Choisissez un PDF ou une image, par exemple une capture d’écran du code QR.',
    noReader:
      'Le lecteur de codes QR n’a pas pu être chargé. Vérifiez votre connexion et rechargez la page, ou utilisez votre application.',
    cameraRefused:
      'Cette page n’a pas accès à la caméra. Autorisez-la dans les réglages du navigateur, ou choisissez un fichier.',
    noCamera: 'Aucune caméra n’est disponible. Fermez les applications qui l’utilisent, ou choisissez un fichier.',
  },
  consent: {
    count: (step) => `Accord ${step} sur 2`,
    startTitle: 'Partager les données de votre réservation ?',
    bookingGoes: (provider) =>
      `${provider} prépare votre nom, votre date de naissance et les données du voyage pour un service de validation distinct.`,
    certificateStays: 'Votre certificat n’est pas encore envoyé. Nous vous redemanderons votre accord avant.',
    providerSays: (provider) => `De la part de ${provider}`,
    serviceTitle: 'Qui doit contrôler votre certificat ?',
    sendTitle: 'Envoyer ce certificat ?',
    several: 'Nous avons trouvé plusieurs certificats. Seul celui que vous sélectionnez est envoyé.',
    born: (date) => `Naissance : ${date}`,
    unreadable: 'Certificat illisible',
    serviceGets: (service) => `${service} reçoit le certificat complet, chiffré, et le compare à votre réservation.`,
    providerGets: (provider) => `${provider} n’apprend que le résultat : ni le certificat, ni les motifs.`,
    agree: 'J’accepte',
    another: 'Choisir un autre certificat',
    decline: 'Refuser',
    declineHint: 'Un refus annule ce contrôle en ligne.',
  },
  conditions: {
    title: 'Les conditions du contrôle',
    traveller: 'Personne',
    accepted: 'Types acceptés',
    departure: 'Départ',
    destination: 'Destination',
    clock: 'Date de référence',
    categories: 'Catégories',
    mode: 'Contrôle limité',
    cryptographic:
      'Uniquement la signature, la validité et le titulaire. Les règles d’entrée de la destination ne sont pas contrôlées.',
    structure:
      'Vérifie uniquement qu’il s’agit du certificat attendu et que son format est correct. La signature, le titulaire et les règles d’entrée ne sont pas contrôlés.',
  },
  warnings: {
    otherPerson: (traveller) =>
      `Ce certificat semble être celui d’une autre personne et sera sans doute refusé. La réservation est au nom de ${traveller}.`,
    wrongType: (types) => `Ce type de certificat n’est pas accepté pour cette réservation. Types acceptés : ${types}.`,
    unreadable: 'Ce certificat semble endommagé ou incomplet et sera sans doute refusé. Essayez le fichier d’origine.',
  },
  types: {
    v: 'Vaccination',
    r: 'Rétablissement',
    t: 'Test',
    tp: 'Test PCR',
    tr: 'Test antigénique rapide',
  },
  busy: {
    loading: 'Chargement de votre réservation…',
    reading: 'Recherche du code QR…',
    connecting: 'Connexion au service de validation…',
    checking: 'Contrôle de votre certificat…',
    cancelling: 'Annulation…',
  },
  verdicts: {
    OK: ['Certificat accepté', (provider) => `Tout est en ordre : ${provider} reçoit le résultat automatiquement.`],
    CHK: [
      'Contrôle manuel nécessaire',
      (provider) =>
        `Nous n’avons pas pu le confirmer en ligne. Essayez un autre certificat, ou présentez vos documents au personnel de ${provider}.`,
    ],
    NOK: [
      'Certificat refusé',
      (provider) =>
        `Il n’est pas valable pour cette réservation. Essayez un autre certificat, ou contactez ${provider}.`,
    ],
  },
  reasonsElsewhere:
    'Les motifs ne sont pas conservés. Ils ne s’affichent que dans l’application ou la fenêtre qui a envoyé le certificat.',
  phases: {
    TechnicalVerification: 'Contrôle technique',
    IssuerInvalidation: 'Règles de l’émetteur',
    DestinationAcceptance: 'Règles de la destination',
    TravellerAcceptance: 'Règles pour les voyageurs',
  },
  states: {
    passed: 'Validé',
    open: 'À vérifier',
    failed: 'Échec',
    skipped: 'Non contrôlé',
  },
  notices: {
    incomplete: [
      'Ce lien est incomplet',
      'Retournez à votre réservation et ouvrez le contrôle du certificat depuis celle-ci.',
    ],
    expired: ['Ce lien a expiré', 'Retournez à votre réservation et relancez le contrôle du certificat.'],
    closed: [
      'Ce contrôle est terminé',
      'Il a été annulé ou a expiré. Retournez à votre réservation pour en lancer un autre.',
    ],
    cancelled: [
      'Contrôle annulé',
      'Ce certificat n’a pas été envoyé. Présentez-le au personnel sur place, ou recommencez depuis votre réservation.',
    ],
    notCancelled: [
      'Pas encore annulé',
      'Ce certificat n’a pas été envoyé, mais votre annulation n’a pas abouti. Vérifiez votre connexion et réessayez.',
    ],
    unavailable: [
      'Le service est indisponible',
      'Vérifiez votre connexion et réessayez dans quelques minutes. Vous pouvez aussi présenter votre certificat au personnel sur place.',
    ],
    interrupted: [
      'Le contrôle a été interrompu',
      'Il a pris trop de temps, ou a été relancé ailleurs. Veuillez réessayer.',
    ],
    unsafe: [
      'Arrêt par mesure de sécurité',
      'La réponse du service n’a pas pu être vérifiée. Contrôlez la date et l’heure de votre appareil et réessayez, ou présentez votre certificat au personnel.',
    ],
    tooManyAttempts: [
      'Trop de tentatives',
      'Lancez un nouveau contrôle depuis votre réservation, ou présentez votre certificat au personnel sur place.',
    ],
  },
};
