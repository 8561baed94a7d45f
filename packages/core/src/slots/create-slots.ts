import type { Charger, Command, Readings } from '../charger.js';
import type { Assembled } from '../engine/assemble.js';
import { ownedStep } from '../engine/custody.js';
import { readOptions } from '../engine/options.js';
import { withhold } from '../engine/state.js';
import { LONGEST_STEP_MS } from '../stages/measure.js';
import { usable } from '../stages/take-in.js';
import { claim, UPKEEP } from './claims.js';
import { schedule } from './shared-source.js';
import { followShares, rankBays } from './shares.js';
import { blankBay, later, shapedLike, summarise } from './state.js';
import type { OwnBay, OwnState, Sharing, SlotsState } from './state.js';
import { isStuck, watch } from './stuck-switch.js';

/** The options of `createSlots`. */
export interface SlotsOptions {
  /** How the bays get their power. Default `'round-robin'`. */
  sharing?: Sharing;
  /** The length of a turn, from when its current arrives: 100 to 10000. Default 4000; AN1384 has 1000. */
  turn_ms?: number;
  /**
   * The least time off between two bays, up to 10000. It is one step at least. For a source that is
   * 5 s late or more, set it longer than that. Default 20, for a relay.
   */
  gap_ms?: number;
  /** In round-robin, whether a bay in its `finish` phase has the source to itself (AN1384). Default `false`. */
  finishAlone?: boolean;
  /** In round-robin, whether even an empty bay has its turn, so that shares never change (AN1384). Default `false`. */
  fixedTurns?: boolean;
}

/** The outcome of one step of all bays. */
export interface SlotsResult {
  /** Pass this to the next step. */
  state: SlotsState;
  /** One for each bay. On a shared source, all but that of `state.bay` are off. */
  commands: Command[];
}

/** Several bays as one charger: a first state, and pure functions from one state to the next. */
export interface Slots {
  /** The charger of each bay. */
  readonly chargers: readonly Charger[];
  /** Every option, with the defaults filled in. */
  readonly options: Required<SlotsOptions>;
  /** The state before any battery is seen. */
  readonly initial: SlotsState;
  /** Steps every bay on its own readings. Never throws, and changes no argument. */
  step(state: SlotsState, readings: readonly Readings[], dt_ms: number): SlotsResult;
  /** Presses the start button of one bay, counted from 0, or by default of all. */
  start(state: SlotsState, bay?: number): SlotsState;
  /** Ends the charge in one bay, or by default in all. */
  stop(state: SlotsState, bay?: number): SlotsState;
  /** Releases the fault of one bay, or by default of all. */
  clearFault(state: SlotsState, bay?: number): SlotsState;
  /** Returns a sound state: a bay that cannot be trusted is latched in the fault `'bad-state'`. */
  accept(state: unknown): SlotsState;
}

/** Sets what a bay shows. */
function show(bay: OwnBay, shared: boolean): void {
  const stuck = shared && isStuck(bay);
  const waiting = shared && bay.claim > UPKEEP && !bay.sharers && bay.state.status !== 'paused';
  bay.status = stuck ? 'fault' : waiting ? 'paused' : bay.state.status;
  bay.reason = stuck ? 'switch-stuck' : waiting ? 'waiting' : bay.state.reason;
}

/**
 * Makes one charger of several bays, each with any chemistry or program. Every bay is guarded on
 * every step, whether it has the source or not, and spends its budgets only while it does.
 *
 * @param chargers - One for each bay, 1 to 64. One can serve several.
 * @example
 * ```ts
 * const cell = nimh({ cells: 1, capacity_mAh: 2000, current_mA: 2000 });
 * const slots = createSlots([cell, cell]);
 * const reading = { voltage_mV: 1250, current_mA: 0 };
 * const { state, commands } = slots.step(slots.initial, [reading, reading], 100);
 * ```
 */
export function createSlots(chargers: readonly Charger[], options?: SlotsOptions): Slots {
  const count = Array.isArray(chargers) ? chargers.length : 0;
  if (
    !(count > 0 && count <= 64) ||
    chargers.filter((it) => it && (it as Assembled).machine).length < count
  )
    throw new Error('slots: chargers must be a list of 1 to 64 chargers, one for each bay');
  chargers = chargers.slice();
  const read = readOptions('slots', options || {});
  const sharing = read.choice('sharing', ['round-robin', 'queue', 'independent']);
  read.whole('turn_ms', 100, 10000, 4000);
  read.whole('gap_ms', 0, 10000, 20);
  const inTurns = sharing === 'round-robin' ? [false, true] : [false];
  const finishAlone = read.choice('finishAlone', inTurns);
  const fixedTurns = read.choice('fixedTurns', inTurns);
  const settings = read.finish();
  if (finishAlone && !chargers.some((it) => it.phases.finish))
    throw new Error('slots: finishAlone needs a bay with a finish phase: set finishCellVoltage_mV');
  const shared = sharing !== 'independent';

  const initial: OwnState = {
    version: 1,
    status: 'idle',
    bay: 0,
    bays: chargers.map((charger) => blankBay(charger.initial)),
    sharing,
    turn_ms: 0,
    lag_ms: 0,
    flow_ms: 0,
    quiet_ms: 0,
  };

  /** A copy that may be changed. Each charger checks its own state when it gets it. */
  const open = (given: unknown): OwnState => {
    const state = given as OwnState;
    const sound =
      shapedLike(state, initial) &&
      state.version === initial.version &&
      state.sharing === sharing &&
      state.bay < count &&
      Array.isArray(state.bays) &&
      state.bays.length === count &&
      initial.bays.every((model, n) => {
        const bay = state.bays[n]!;
        return shapedLike(bay, model) && !!bay.state && (!shared || !bay.on || n === state.bay);
      });
    return Object.assign({}, sound ? state : initial, {
      bays: chargers.map((charger, n) =>
        sound ? Object.assign({}, state.bays[n]) : blankBay(charger.accept(null)),
      ),
    });
  };
  const close = (state: OwnState): OwnState => {
    for (const bay of state.bays) show(bay, shared);
    state.status = summarise(state.bays);
    return state;
  };
  const press =
    (button: 'start' | 'stop' | 'clearFault' | 'accept') =>
    (given: unknown, which?: number): OwnState => {
      if (which !== undefined && !(typeof which === 'number' && chargers[which]))
        throw new Error('slots: bay is ' + which + ', but must be from 0 to ' + (count - 1));
      const state = open(given);
      state.bays.forEach((bay, n) => {
        const chosen = which === undefined || which === n;
        bay.state = chargers[n]![chosen ? button : 'accept'](bay.state);
        if (bay.state.status === 'idle' || bay.state.status === 'fault') bay.claim = 0;
        if (chosen && button === 'clearFault') bay.debt_ms = 0;
      });
      return close(state);
    };
  const accept = press('accept');

  /** One step, which changes `state`. With `owned`, it changes each charger's state too. */
  function advance(
    state: OwnState,
    all: readonly Readings[],
    dt: number,
    owned: boolean,
  ): SlotsResult {
    const { bays } = state;
    const readings = all || [];
    // The chargers turn off on a dt that cannot be right, and here it counts as none.
    const dt_ms = usable(dt) && dt > 0 && dt <= LONGEST_STEP_MS ? Math.max(1, dt + 0.5) | 0 : 0;
    const commands = bays.map((bay, n) => {
      const { status, reason } = bay.state;
      const stepBay = owned ? ownedStep(chargers[n]!) : chargers[n]!.step;
      const result = stepBay(bay.state, readings[n]!, dt);
      const voltage_mV = readings[n]?.voltage_mV;
      if (result.state.reason === 'removed' && reason !== 'removed') bay.debt_ms = 0;
      const idle = status === 'idle' || result.state.status === 'idle';
      bay.state = result.state;
      if (usable(voltage_mV)) bay.voltage_mV = Math.max(0, voltage_mV + 0.5) | 0;
      bay.time_ms = idle ? 0 : later(bay.time_ms, bay.on ? dt_ms : 0);
      claim(bay, result.command, dt_ms, finishAlone);
      return result.command;
    });

    if (shared) {
      const seen = watch(state, chargers, readings, dt_ms);
      rankBays(state, chargers, fixedTurns, dt_ms);
      const granted = schedule(state, settings, seen, dt_ms);
      followShares(state, chargers, dt_ms);
      bays.forEach((bay, n) => {
        if ((granted && n === state.bay) || commands[n]!.output === 'off') return;
        commands[n] = { output: 'off', current_mA: 0, voltage_mV: 0 };
        bay.state = withhold(bay.state);
      });
    }
    bays.forEach((bay, n) => (bay.on = commands[n]!.output !== 'off'));
    return { state: close(state), commands };
  }

  const step = (given: SlotsState, all: readonly Readings[], dt: number): SlotsResult =>
    advance(open(given), all, dt, false);
  // See `ownedStep`.
  step.owned = (state: OwnState, all: readonly Readings[], dt: number): SlotsResult =>
    advance(state, all, dt, true);

  return {
    chargers,
    options: settings,
    initial,
    step,
    start: press('start'),
    stop: press('stop'),
    clearFault: press('clearFault'),
    accept: (state) => accept(state),
  };
}
