import { forEachUnjudgedFormat } from '#certificates/unjudged';
import type { CommonTexts } from './en.js';

export const es: CommonTexts = {
  code: 'es',
  locale: 'es',
  name: 'Español',
  language: 'Idioma',
  continue: 'Continuar',
  back: 'Atrás',
  reading: 'Buscando el código QR…',
  sources: {
    chooseFile: 'Elegir un archivo',
    dropHint: 'o suéltelo aquí: PDF, imagen o pase de Wallet',
    camera: 'Usar la cámara',
    paste: 'Pegar texto',
  },
  paste: {
    title: 'Pegue su certificado',
    label: 'El texto de su código QR, que empieza por HC1: o shc:/',
  },
  password: {
    title: 'Introduzca la contraseña del PDF',
    intro:
      'Este PDF está protegido. Quien lo envió puede darle la contraseña. La contraseña no sale de este dispositivo.',
    label: 'Contraseña',
    wrong: 'Esa contraseña no abre el PDF. Inténtelo de nuevo.',
  },
  partlyRead: {
    title: 'No se pudo leer todo',
    advice:
      'Encontramos un certificado, pero no pudimos leer otro código o archivo. Si lo necesita, vuelva atrás y elija una imagen más nítida o el PDF original.',
  },
  camera: {
    title: 'Escanee su certificado',
    hint: 'Mantenga el código QR dentro del marco. Ninguna imagen sale de este dispositivo.',
    otherCode: 'Ese código no es un certificado sanitario. Muestre el de su certificado.',
    nextChunk: 'Esta tarjeta tiene varios códigos QR. Muestre ahora el siguiente.',
  },
  problems: {
    noCode:
      'No encontramos ningún código QR en ese archivo. Pruebe con una imagen más nítida del código completo o con el PDF original.',
    otherCode:
      'Ese archivo contiene un código, pero no un certificado sanitario. Elija el de su certificado de vacunación, prueba o recuperación.',
    notCertificateText:
      'Ese texto no es un certificado sanitario. Péguelo entero, desde HC1: o shc:/, o elija un archivo.',
    tooLarge: 'Ese archivo es demasiado grande. Haga una captura de pantalla del código QR y elíjala.',
    locked: 'Ese PDF está protegido con contraseña. Ábralo, haga una captura de pantalla del código QR y elíjala.',
    unreadable: 'No podemos abrir ese archivo. Elija un PDF o una imagen, por ejemplo una captura del código QR.',
    noReader: 'No se pudo cargar el lector de códigos QR. Compruebe su conexión y recargue la página, o use su app.',
    cameraRefused:
      'Esta página no tiene permiso para usar la cámara. Permítalo en los ajustes del navegador o elija un archivo.',
    noCamera: 'No hay ninguna cámara disponible. Cierre otras apps que la usen o elija un archivo.',
    link: 'Ese código es solo un enlace a datos de salud, y no seguimos enlaces. Use el propio certificado.',
    chunk: 'Eso es solo una parte de una SMART Health Card. Elija a la vez los archivos con todos sus códigos QR.',
    ...forEachUnjudgedFormat(
      (name) =>
        `Ese código tiene el formato ${name}, que no se puede comprobar aquí. Use otro certificado o muestre este al personal.`,
    ),
  },
  types: {
    v: 'Vacunación',
    r: 'Recuperación',
    t: 'Prueba',
    tp: 'Prueba PCR',
    tr: 'Prueba rápida de antígenos',
    'yellow-fever': 'Fiebre amarilla',
    polio: 'Polio',
    'meningococcal-acwy': 'Meningococo ACWY',
  },
  phases: {
    TechnicalVerification: 'Control técnico',
    IssuerInvalidation: 'Normas del emisor',
    DestinationAcceptance: 'Normas del destino',
    TravellerAcceptance: 'Normas para viajeros',
  },
  states: {
    passed: 'Superado',
    open: 'Por revisar',
    failed: 'No superado',
    skipped: 'Sin comprobar',
  },
};
