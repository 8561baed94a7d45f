import { custodyOf, ownedStep } from '@chargekit/core';
import type { Charger, Custody, Outline, Slots, SlotsState, State } from '@chargekit/core';
import type { Command, Readings } from '@chargekit/core';
import { copyOf } from './state-forms.js';

/** What a button does to a state. */
export type Action<S> = (state: S, bay?: number) => S;

/**
 * A charger or slots, as the loop needs it. It does not hold on to either, so that their options
 * and tables are freed once the loop runs.
 */
export interface Logic<Input, Order, S> {
  /** May change the state that it is given. */
  advance(state: S, readings: Input, dt_ms: number): { state: S; command: Order };
  start: Action<S>;
  stop: Action<S>;
  clearFault: Action<S>;
  /** Each battery's part of a state. */
  parts(state: S): State[];
  /** One for each battery. */
  custodies: Custody[];
  /** Makes the state before any battery is seen. */
  first(): S;
  /** In place of `first`: what was saved, made fit for `accept` wherever that is safe. */
  reopen(saved: S | undefined, outlines: Outline[]): S | undefined;
  /** A sound state, or one in the fault `'bad-state'`. */
  accept(reopened: S | undefined): S;
  /** See `longestLease_ms`. */
  longest_ms: number;
}

/**
 * The longest that the adapter lets the output be on between two saves: the time in which any of
 * the batteries takes a twentieth of its capacity, and an hour at most.
 *
 * @example
 * ```ts
 * longestLease_ms([liion({ cells: 1, capacity_mAh: 2000, current_mA: 1000 })]); // 360000
 * ```
 */
export function longestLease_ms(chargers: readonly Charger[]): number {
  return chargers.reduce(
    (least_ms, { options }) =>
      Math.min(least_ms, (options.capacity_mAh * 180000) / options.current_mA) | 0,
    3.6e6,
  );
}

/** The logic of one charger or program. */
export function chargerLogic(charger: Charger): Logic<Readings, Command, State> {
  const custody = custodyOf(charger);
  let initial: State | undefined = charger.initial;
  // A small board needs its memory for the state that it runs.
  const giveUpInitial = (): State => {
    const state = initial!;
    initial = undefined;
    return state;
  };
  return {
    advance: ownedStep(charger),
    start: charger.start,
    stop: charger.stop,
    clearFault: charger.clearFault,
    parts: (state) => [state],
    custodies: [custody],
    first: () => copyOf(giveUpInitial()),
    reopen(saved, outlines) {
      giveUpInitial();
      return custody.reopen(saved, outlines[0]) as State;
    },
    accept: charger.accept,
    longest_ms: longestLease_ms([charger]),
  };
}

/** The logic of several bays. */
export function slotsLogic(
  slots: Slots,
  custodies: Custody[],
  longest_ms: number,
): Logic<Readings[], Command[], SlotsState> {
  const step = ownedStep(slots);
  return {
    advance(state, readings, dt_ms) {
      const result = step(state, readings, dt_ms);
      return { state: result.state, command: result.commands };
    },
    start: slots.start,
    stop: slots.stop,
    clearFault: slots.clearFault,
    parts: (state) => state.bays.map((bay) => bay.state),
    custodies,
    first: (copyOf<SlotsState>).bind(null, slots.initial),
    reopen(saved, outlines) {
      const bays = (saved && saved.bays) || [];
      if (bays.length === custodies.length)
        bays.forEach(
          (bay, n) => (bay.state = custodies[n]!.reopen(bay.state, outlines[n]) as State),
        );
      return saved;
    },
    accept: slots.accept,
    longest_ms,
  };
}
