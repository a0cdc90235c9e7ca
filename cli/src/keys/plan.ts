import type { Rotation } from '#identity/keys/rotate';
import { reasonOf } from '#shared/server/log';
import type { EitherConfig } from '../server-config.js';
import { type KeyUse, readNeeds } from './usage.js';

interface Plan {
  rotations: Rotation[];
  /** What the rotation would break, or may. Any of these needs `--force`. */
  losses: string[];
  warnings: string[];
}

/** Decides how long the old keys stay: for `keep` seconds if given, else for as long as anything needs them. */
export async function planRotation(
  config: EitherConfig,
  uses: KeyUse[],
  { after, keep }: { after: number; keep?: number },
): Promise<Plan> {
  const plan: Plan = { rotations: [], losses: [], warnings: [] };
  let unreadable: string | undefined;
  const needs = await readNeeds(config, uses).catch((error: unknown) => {
    unreadable = `the store cannot be read (${reasonOf(error)})`;
  });
  // A memory store holds nothing from before the last change of the configuration, so the lifetimes are right.
  if (unreadable && keep === undefined && config.store !== 'memory') {
    plan.warnings.push(`${unreadable}, so the old keys stay for as long as the configuration suggests`);
  }

  const activeFrom = Date.now() + after * 1000;
  for (const use of uses) {
    const { purpose, lifetimeSeconds, records } = use;
    const secondsNeeded = (needs?.get(use) ?? []).map((until) => Math.ceil((until - activeFrom) / 1000));
    const longest = secondsNeeded.reduce((a, b) => Math.max(a, b), 0);
    const keepSeconds = keep ?? Math.max(lifetimeSeconds, longest);
    plan.rotations.push({ purpose, afterSeconds: after, keepSeconds });

    const stranded = secondsNeeded.filter((seconds) => seconds > keepSeconds).length;
    if (stranded) {
      plan.losses.push(`${records} (${stranded}) need the old ${purpose} key for up to ${longest} s more`);
    } else if (keepSeconds < lifetimeSeconds) {
      if (unreadable) plan.losses.push(`${records} may need the old ${purpose} key, and ${unreadable}`);
      else
        plan.warnings.push(`what the old ${purpose} key makes can last ${lifetimeSeconds} s, and fails when it goes`);
    }
  }
  return plan;
}
