import type { Status } from '@chargekit/core';
import type { Plant } from './bay.js';
import type { EspruinoCore } from './board.js';
import { createKeeper } from './keeper.js';
import type { Action, Logic } from './logic.js';
import type { Pin, Runner } from './options.js';
import type { Setup } from './settings.js';
import { copyOf } from './state-forms.js';

declare const E: EspruinoCore;
declare function getTime(): number;
declare function digitalRead(pin: Pin): number;
declare function getPinMode(pin: Pin): string;
declare function pinMode(pin: Pin, mode: string): void;

/**
 * Runs both loops on one timer, so that neither can outlive the other. The watchdog is kicked only
 * after a whole step, and whatever leaves the loop early turns everything off.
 */
export function startLoop<Input, Order, S extends { status: Status }>(
  logic: Logic<Input, Order, S>,
  plant: Plant<Input, Order, S>,
  setup: Setup,
): Runner<S> {
  const { fast_ms, slow_ms, timeout_ms, watched, buttonPin } = setup;
  const { advance, start, stop, clearFault } = logic;
  let clock_ms = getTime() * 1000;
  let time_ms = 0;
  let stepped_ms = 0;
  let on = false;
  let closed = false;
  // A button that is down from the start is no press: stuck, it would clear a fault at each reset.
  let held = 2;
  // A pin that floats would press the button with noise.
  if (buttonPin !== undefined && !/pull/.test(getPinMode(buttonPin)))
    pinMode(buttonPin, 'input_pulldown');

  const keeper = createKeeper(logic, setup, plant.cut);
  const { keep } = keeper;
  let state = keeper.restored;

  const close = (): void => {
    if (closed) return;
    closed = true;
    try {
      plant.cut(true);
    } finally {
      clearInterval(timer);
    }
    E.removeListener('kill', close);
    E.removeListener('errorFlag', onError);
    E.chargekit = false;
    // A watchdog cannot be stopped, only left to the interpreter. If turning off has failed, this
    // is not reached, and the board resets.
    if (watched) E.enableWatchdog!(timeout_ms / 1000, true);
  };

  const onError = (flags?: string[]): void => {
    if (!flags || flags.indexOf('MEMORY') >= 0) close();
  };

  const act = (action: Action<S>, bay?: number): void => {
    if (closed) return;
    state = action(state, bay);
    let done = false;
    try {
      if (action === stop) plant.cut();
      keep(state, on, 0);
      done = true;
    } finally {
      if (!done) close();
    }
  };

  const press = (): void => {
    const { status } = state;
    act(status === 'fault' ? clearFault : status === 'idle' || status === 'full' ? start : stop);
  };

  const step = (): void => {
    const since_ms = time_ms - stepped_ms;
    stepped_ms = time_ms;
    const readings = plant.collect();
    const result = advance(state, readings, since_ms);
    state = result.state;
    on = plant.prepare(result.command);
    keep(state, on, since_ms);
    plant.carryOut(state, readings, time_ms);
    if (watched) E.kickWatchdog();
  };

  const timer = setInterval(() => {
    let dt_ms = getTime() * 1000 - clock_ms;
    // Ticks that were missed come in a burst.
    if (dt_ms >= 0 && dt_ms < fast_ms / 2) return;
    clock_ms += dt_ms;
    // Time does not run backwards, and the watchdog allows no long gap: the clock was set.
    if (dt_ms < 0 || (watched && dt_ms > setup.hang_ms)) dt_ms = fast_ms;
    time_ms += dt_ms;
    let done = false;
    // Running out of memory skips `catch`, but not `finally`.
    try {
      if (buttonPin !== undefined) {
        held = digitalRead(buttonPin) ? held + 1 : 0;
        if (held === 2) press();
      }
      if (plant.tick(time_ms) || time_ms - stepped_ms > slow_ms - fast_ms / 2) step();
      done = true;
    } finally {
      // A callback may have closed the loop in the middle of a step that then went on.
      if (closed) plant.cut(true);
      if (!done) close();
    }
  }, fast_ms);

  E.chargekit = true;
  // Only a flag that is new raises the event, so old ones are cleared.
  E.getErrorFlags();
  E.on('errorFlag', onError);
  E.on('kill', close);
  if (watched) E.enableWatchdog!(timeout_ms / 1000, false);

  return {
    state: () => copyOf(state),
    start: (bay) => act(start, bay),
    stop: (bay) => act(stop, bay),
    clearFault: (bay) => act(clearFault, bay),
    close,
  };
}
