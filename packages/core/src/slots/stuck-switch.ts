import type { Charger, Readings } from '../charger.js';
import type { Assembled } from '../engine/assemble.js';
import { usable } from '../stages/take-in.js';
import type { Sighting } from './shared-source.js';
import type { OwnBay, OwnState } from './state.js';

/** Good running that makes up for one reading of current in the wrong bay. */
const STRAY_DEBT_MS = 600000;

/** No sound source goes on for this long after it was told to stop. */
const LINGER_MS = 10000;

/** Whether a bay's switch has failed: its charger says so, or it took another bay's current thrice. */
export function isStuck(bay: OwnBay): boolean {
  const { status, reason } = bay.state;
  return bay.debt_ms > 2 * STRAY_DEBT_MS || (status === 'fault' && reason === 'switch-stuck');
}

/**
 * Looks at where the source's current goes. A bay's own guard cannot find a switch that is stuck
 * behind a shared source: the current stops whenever the source does, and must not be left to run
 * for the ten seconds that the guard allows, at the voltage of another chemistry.
 */
export function watch(
  state: OwnState,
  chargers: readonly Charger[],
  readings: readonly (Readings | undefined)[],
  dt_ms: number,
): Sighting {
  const seen = { flowing: false, live: false, crossed: false };
  state.bays.forEach((bay, n) => {
    const { leak_uA, zero_uA, otherSources } = (chargers[n] as Assembled).machine.rules;
    const read_mA = readings[n]?.current_mA;
    // A bay with a broken sensor faults by itself, and must not hold up the others.
    const current_mA = usable(read_mA) ? read_mA : 0;
    // With `otherSources`, current in a bay says nothing about this source or its switches.
    const live = !otherSources && current_mA * 1000 > leak_uA;
    const stray = live && n !== state.bay;
    if (n === state.bay) seen.flowing = Math.abs(current_mA) * 1000 > zero_uA;
    const guilty = state.bays[state.bay]!.on ? stray : live && state.quiet_ms > LINGER_MS;
    if (!isStuck(bay)) bay.debt_ms = Math.max(0, bay.debt_ms + (guilty ? STRAY_DEBT_MS : -dt_ms));
    seen.live = seen.live || live;
    seen.crossed = seen.crossed || stray || isStuck(bay);
  });
  return seen;
}
