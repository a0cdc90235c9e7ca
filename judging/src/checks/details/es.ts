import type { Details } from './en.js';

export const es: Details = {
  failed: {
    PREFIX: 'Este no es el código QR de un certificado sanitario que podamos comprobar.',
    BASE45: 'El código QR está dañado o incompleto. Vuelva a escanearlo.',
    COMPRESSION: 'No se puede descomprimir el contenido del código QR. Vuelva a escanearlo.',
    COSE: 'El código QR no contiene un certificado firmado.',
    JWS: 'La tarjeta de salud está dañada o incompleta. Vuelva a escanearla.',
    KID: 'El certificado está firmado por un emisor que no se reconoce aquí.',
    SIGNATURE: 'La firma del certificado no es válida.',
    CBOR: 'No se puede leer el contenido del certificado. Solicite uno nuevo a su emisor.',
    SCHEMA:
      'Los datos del certificado están incompletos o tienen un formato incorrecto. Solicite uno nuevo a su emisor.',
    HASH: 'Este no es el certificado anunciado para esta comprobación.',
    VALUESET: 'El certificado usa un código que no figura en las listas oficiales.',
    WRONGCERT: 'Este tipo de certificado no se acepta para esta reserva.',
    NOTVALIDYET: 'El certificado aún no es válido en la fecha para la que se ha comprobado.',
    EXPIRED: 'El certificado está caducado en la fecha para la que se ha comprobado.',
    NOTYETVALIDONDATE: 'El certificado solo es válido después del inicio de su viaje o evento.',
    EXPIREDONDATE: 'La validez del certificado termina antes del final de su viaje o evento.',
    EXPIREDONCLOCK: 'La clave de firma del emisor no es válida en la fecha comprobada. Solicite un certificado nuevo.',
    KEYUSAGE: 'El emisor no está autorizado a firmar este tipo de certificado.',
    FNTNOMATCH: 'Los apellidos del certificado no son los de la reserva.',
    GNTNOTMATCH: 'El nombre del certificado no es el de la reserva.',
    DOBNOMATCH: 'La fecha de nacimiento del certificado no es la de la reserva.',
    REVOKED: 'El certificado ha sido revocado por su emisor.',
    TESTPOSITIVE: 'El resultado de la prueba es positivo.',
    INCOMPLETE:
      'No se han podido cargar algunas normas o revocaciones aplicables a este certificado. Pida al personal que lo compruebe.',
    STALE:
      'Nuestras listas de emisores, normas o revocaciones no están al día. Pida al personal que compruebe el certificado.',
  },
  doubtful: {
    WRONGCERT:
      'No hemos podido determinar si la vacuna protege contra una enfermedad exigida en esta reserva. Pida al personal que compruebe el certificado.',
    NOTYETVALIDONDATE:
      'Las fechas del certificado no aclaran si la vacunación ya es válida para su viaje. Pida al personal que lo compruebe.',
    EXPIREDONDATE:
      'Las fechas del certificado no aclaran si la vacunación sigue siendo válida para su viaje. Pida al personal que lo compruebe.',
    EXPIREDONCLOCK:
      'La vacunación es válida de por vida, pero la clave de firma del emisor ha caducado. Pida al personal que compruebe el certificado.',
    FNTNOMATCH: 'Los apellidos no coinciden del todo con la reserva. Muestre su documento de identidad al personal.',
    GNTNOTMATCH: 'El nombre no coincide del todo con la reserva. Muestre su documento de identidad al personal.',
    DOBNOMATCH:
      'La fecha de nacimiento está incompleta en el certificado o en la reserva. Muestre su documento de identidad al personal.',
    REVOKED: 'No hemos podido descartar que el certificado esté revocado. Pida al personal que lo compruebe.',
    TESTPOSITIVE:
      'El certificado no indica si el resultado de la prueba es negativo o positivo. Pida al personal que lo compruebe.',
  },
  unjudged: {
    format: 'Este código tiene el formato {name}, que no comprobamos. Muéstrelo al personal.',
    link: 'Este código es solo un enlace a datos de salud, y no seguimos enlaces. Utilice el propio certificado.',
    medication: 'Este código es una lista de medicamentos, no una prueba de vacunación.',
    chunk: 'Esto es solo una parte de una SMART Health Card. Escanee todos sus códigos QR juntos.',
  },
  implausible: {
    emptyMember: 'Un dato obligatorio del certificado está vacío.',
    doseNumber: 'El certificado indica un número de dosis imposible.',
    otherDisease: 'El certificado no se refiere a la COVID-19.',
    sampledAfterIssue: 'El certificado se emitió más de un día antes de la toma de la muestra.',
    earlyRecovery: 'El certificado de recuperación se usa antes del undécimo día tras la prueba positiva.',
    unlistedDevice: 'El certificado no indica ninguna prueba rápida que figure en la lista de pruebas reconocidas.',
    withdrawnDevice:
      'El certificado indica una prueba rápida que ya se había retirado de la lista de pruebas reconocidas.',
  },
  rules: {
    noneForDestination: 'No conocemos normas de su destino para este certificado. Pida al personal que lo compruebe.',
    noneForCategory:
      'El proveedor no tiene normas para este certificado en la categoría de su reserva. Pida al personal que lo compruebe.',
    tooCostly:
      'Las normas del proveedor para su reserva son demasiado complejas para aplicarlas al certificado. Pida al personal que lo compruebe.',
    undescribed: 'El certificado debe cumplir una condición de entrada.',
  },
};
