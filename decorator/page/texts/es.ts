import type { Texts } from './en.js';

export const es: Texts = {
  code: 'es',
  locale: 'es',
  name: 'Español',
  language: 'Idioma',
  heading: 'Comprobación del certificado COVID',
  steps: ['Certificado', 'Permiso', 'Resultado'],
  promise: 'Su certificado se lee y se cifra en este dispositivo. Solo el servicio de validación puede abrirlo.',
  privacyNotice: 'Aviso de privacidad',
  continue: 'Continuar',
  back: 'Atrás',
  tryAgain: 'Reintentar',
  tryAnother: 'Probar otro certificado',
  returnTo: (provider) => `Volver a ${provider}`,
  start: {
    title: 'Añada su certificado',
    intro: 'Use el PDF o una imagen del código QR de su certificado COVID digital de la UE.',
    chooseFile: 'Elegir un archivo',
    dropHint: 'o suéltelo aquí: PDF, imagen o pase de Wallet',
    camera: 'Usar la cámara',
    paste: 'Pegar texto',
    appTitle: 'O use su app de certificados',
    appIntro: 'Escanee este código con la app. El resultado aparecerá aquí automáticamente.',
    qrCode: 'Código QR para su app de certificados',
    openApp: 'Abrir la app aquí',
  },
  paste: {
    title: 'Pegue su certificado',
    label: 'El texto de su código QR, que empieza por HC1:',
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
    otherCode: 'Ese código no es un certificado COVID. Muestre el de su certificado.',
  },
  problems: {
    noCode:
      'No encontramos ningún código QR en ese archivo. Pruebe con una imagen más nítida del código completo o con el PDF original.',
    otherCode:
      'Ese archivo contiene un código, pero no un certificado COVID. Elija el de su certificado de vacunación, prueba o recuperación.',
    notCertificateText: 'Ese texto no es un certificado COVID. Péguelo entero, desde HC1:, o elija un archivo.',
    tooLarge: 'Ese archivo es demasiado grande. Haga una captura de pantalla del código QR y elíjala.',
    locked: 'Ese PDF está protegido con contraseña. Ábralo, haga una captura de pantalla del código QR y elíjala.',
    unreadable: 'No podemos abrir ese archivo. Elija un PDF o una imagen, por ejemplo una captura del código QR.',
    noReader: 'No se pudo cargar el lector de códigos QR. Compruebe su conexión y recargue la página, o use su app.',
    cameraRefused:
      'Esta página no tiene permiso para usar la cámara. Permítalo en los ajustes del navegador o elija un archivo.',
    noCamera: 'No hay ninguna cámara disponible. Cierre otras apps que la usen o elija un archivo.',
  },
  consent: {
    count: (step) => `Permiso ${step} de 2`,
    startTitle: '¿Compartir los datos de su reserva?',
    bookingGoes: (provider) =>
      `${provider} prepara su nombre, su fecha de nacimiento y los datos del viaje para un servicio de validación aparte.`,
    certificateStays: 'Su certificado aún no se envía. Antes se lo preguntaremos de nuevo.',
    providerSays: (provider) => `De ${provider}`,
    serviceTitle: '¿Quién debe comprobar su certificado?',
    sendTitle: '¿Enviar este certificado?',
    several: 'Encontramos varios certificados. Solo se envía el que seleccione.',
    born: (date) => `Nacimiento: ${date}`,
    unreadable: 'Certificado ilegible',
    serviceGets: (service) => `${service} recibe el certificado completo, cifrado, y lo coteja con su reserva.`,
    providerGets: (provider) => `${provider} solo conoce el resultado: ni el certificado ni los motivos.`,
    agree: 'Acepto',
    another: 'Elegir otro certificado',
    decline: 'Rechazar',
    declineHint: 'Si rechaza, se cancela esta comprobación en línea.',
  },
  conditions: {
    title: 'Con qué se coteja',
    traveller: 'Persona',
    accepted: 'Se acepta',
    departure: 'Salida',
    destination: 'Destino',
    clock: 'Fecha de referencia',
    categories: 'Categorías',
    mode: 'Comprobación limitada',
    cryptographic: 'Solo la firma, la validez y el titular. No se comprueban las normas de entrada del destino.',
    structure:
      'Solo si es el certificado esperado y tiene el formato correcto. No se comprueban la firma, el titular ni las normas de entrada.',
  },
  warnings: {
    otherPerson: (traveller) =>
      `Este certificado parece ser de otra persona y es poco probable que se acepte. La reserva es para ${traveller}.`,
    wrongType: (types) => `Este tipo de certificado no se acepta para esta reserva. Se acepta: ${types}.`,
    unreadable:
      'Este certificado parece dañado o incompleto y es poco probable que se acepte. Pruebe con el archivo original.',
  },
  types: {
    v: 'Vacunación',
    r: 'Recuperación',
    t: 'Prueba',
    tp: 'Prueba PCR',
    tr: 'Prueba rápida de antígenos',
  },
  busy: {
    loading: 'Cargando su reserva…',
    reading: 'Buscando el código QR…',
    connecting: 'Conectando con el servicio de validación…',
    checking: 'Comprobando su certificado…',
    cancelling: 'Cancelando…',
  },
  verdicts: {
    OK: ['Certificado aceptado', (provider) => `Todo listo: ${provider} recibe el resultado automáticamente.`],
    CHK: [
      'Hace falta una revisión manual',
      (provider) =>
        `No pudimos confirmarlo en línea. Pruebe otro certificado o muestre sus documentos al personal de ${provider}.`,
    ],
    NOK: [
      'Certificado no aceptado',
      (provider) => `No es válido para esta reserva. Pruebe otro certificado o póngase en contacto con ${provider}.`,
    ],
  },
  reasonsElsewhere: 'Los motivos no se guardan. Solo se muestran en la app o la ventana que envió el certificado.',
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
  notices: {
    incomplete: [
      'Este enlace está incompleto',
      'Vuelva a su reserva y abra desde allí la comprobación del certificado.',
    ],
    expired: ['Este enlace ha caducado', 'Vuelva a su reserva e inicie de nuevo la comprobación del certificado.'],
    closed: ['Esta comprobación ha finalizado', 'Se canceló o ha caducado. Vuelva a su reserva para iniciar otra.'],
    cancelled: [
      'Comprobación cancelada',
      'Este certificado no se envió. Muéstrelo al personal o vuelva a su reserva para empezar de nuevo.',
    ],
    notCancelled: [
      'Aún no se ha cancelado',
      'Este certificado no se envió, pero su cancelación no llegó. Compruebe su conexión y vuelva a intentarlo.',
    ],
    unavailable: [
      'El servicio no está disponible',
      'Compruebe su conexión y vuelva a intentarlo en unos minutos. También puede mostrar su certificado al personal.',
    ],
    interrupted: [
      'La comprobación se interrumpió',
      'Tardó demasiado o se inició de nuevo en otro lugar. Vuelva a intentarlo.',
    ],
    unsafe: [
      'Nos detuvimos por su seguridad',
      'No se pudo verificar la respuesta del servicio. Compruebe la fecha y la hora del dispositivo y reinténtelo, o muestre su certificado al personal.',
    ],
    tooManyAttempts: [
      'Demasiados intentos',
      'Vuelva a su reserva para iniciar otra comprobación o muestre su certificado al personal.',
    ],
  },
};
