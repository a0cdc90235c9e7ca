import { type DecoratorConfig, loadDecoratorConfig } from '#decorator/config';
import { InputError, messageOf } from '#shared/errors';
import { readJson } from '#shared/server/config-file';
import { loadServiceConfig, type ServiceConfig } from '#validation-service/config';

export type EitherConfig = DecoratorConfig | ServiceConfig;

export const isServiceConfig = (config: object): config is ServiceConfig => Object.hasOwn(config, 'providers');

/** For commands that take the configuration of either server. */
export async function loadEitherConfig(file: string): Promise<EitherConfig> {
  const written = await readJson(file).catch((error: unknown) => {
    throw new InputError(`${file}: ${messageOf(error)}`);
  });
  return isServiceConfig(Object(written)) ? loadServiceConfig(file) : loadDecoratorConfig(file);
}
