import { InputError } from '../errors.js';

/** Twenty random letters and digits are about 119 bits. */
const MIN_LENGTH = 20;

/** `$NAME`, `$name`, `%NAME%`, `$(NAME)`, `{{NAME}}`, `{NAME}`, and a `${` that was not filled in. */
const VARIABLE = /^(\$[A-Z_][A-Z\d_]*|\$[a-z_][a-z\d_]*|\$env:\w+|%\w+%|\$\(\w+\)|\$\{.*|\{+ *\$?\w+ *\}+)$/;

/** A variable that was written in another tool's syntax would become a secret that anybody can guess. */
export function refuseVariableName(key: string, secret: string | undefined): void {
  if (secret && VARIABLE.test(secret)) {
    throw new InputError(`${key}: is the name of a variable, not a secret; write a variable as "\${NAME}"`);
  }
}

/** A warning for each secret in the list at `key` that is short enough to be guessed. */
export const shortSecretWarnings = (key: string, secrets: string[]): string[] =>
  secrets.flatMap(({ length }, index) =>
    length < MIN_LENGTH
      ? [`${key}[${index}]: is shorter than ${MIN_LENGTH} characters; make one with "openssl rand -hex 32"`]
      : [],
  );
