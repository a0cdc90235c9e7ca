import { forEachUnjudgedFormat } from '#certificates/unjudged';
import type { CommonTexts } from './en.js';

export const fr: CommonTexts = {
  code: 'fr',
  locale: 'fr',
  name: 'Français',
  language: 'Langue',
  continue: 'Continuer',
  back: 'Retour',
  reading: 'Recherche du code QR…',
  sources: {
    chooseFile: 'Choisir un fichier',
    dropHint: 'ou déposez-le ici : PDF, image ou carte Wallet',
    camera: 'Utiliser la caméra',
    paste: 'Coller le texte',
  },
  paste: {
    title: 'Collez votre certificat',
    label: 'Le texte de son code QR, qui commence par HC1: ou shc:/',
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
    otherCode: 'Ce code n’est pas un certificat sanitaire. Présentez celui de votre certificat.',
    nextChunk: 'Cette carte comporte plusieurs codes QR. Présentez maintenant le suivant.',
  },
  problems: {
    noCode:
      'Aucun code QR n’a été trouvé dans ce fichier. Essayez une image plus nette du code entier, ou le PDF d’origine.',
    otherCode:
      'Ce fichier contient un code, mais pas un certificat sanitaire. Choisissez celui de votre certificat de vaccination, de test ou de rétablissement.',
    notCertificateText:
      'Ce texte n’est pas un certificat sanitaire. Collez-le en entier, à partir de HC1: ou shc:/, ou choisissez un fichier.',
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
    link: 'Ce code n’est qu’un lien vers des données de santé, et nous ne suivons pas les liens. Utilisez le certificat lui-même.',
    chunk: 'Ce n’est qu’une partie d’une SMART Health Card. Choisissez ensemble les fichiers de tous ses codes QR.',
    ...forEachUnjudgedFormat(
      (name) =>
        `Ce code est au format ${name}, qui ne peut pas être vérifié ici. Utilisez un autre certificat ou présentez celui-ci au personnel.`,
    ),
  },
  types: {
    v: 'Vaccination',
    r: 'Rétablissement',
    t: 'Test',
    tp: 'Test PCR',
    tr: 'Test antigénique rapide',
    'yellow-fever': 'Fièvre jaune',
    polio: 'Polio',
    'meningococcal-acwy': 'Méningocoque ACWY',
  },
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
};
