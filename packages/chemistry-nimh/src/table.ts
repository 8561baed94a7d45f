import {
  after,
  allOf,
  anyOf,
  centi,
  fellBy,
  heating,
  highestBelow,
  is,
  LONGEST_S,
  micro,
  noNewPeakFor,
  not,
  peaked,
  peakTracker,
  phaseLasted,
  temperatureRise,
  usedAtLeast,
  voltageFall,
  wentFlat,
  when,
} from '@chargekit/core';
import type { Exit, PeakTrack, Phase, PhaseTable, Rule } from '@chargekit/core';
import type { TemperatureRise, VoltageFall } from '@chargekit/core';
import {
  heldBack,
  hotAndHigh,
  lowestReaches,
  resistive,
  restsAbove,
  startedHalfFull,
  terminalReaches,
  tookItsBudget,
  tookOver,
  warmAndFlat,
} from './conditions.js';
import type { Impedance } from './conditions.js';
import type { NickelPlan } from './options.js';
import {
  blindCharge,
  chargingUnread,
  earlyVoltage,
  restingVoltage,
  SETTLING_MS,
  sinking,
  tookBlind,
} from './watches.js';
import type { BlindCharge, EarlyVoltage, RestingVoltage } from './watches.js';

/** The phases of a NiMH or NiCd charger. */
export type NickelPhase =
  | 'idle'
  | 'precharge'
  | 'qualify'
  | 'slow'
  | 'fast'
  | 'finish'
  | 'top-off'
  | 'maintenance'
  | 'done';

/** All that the table's detectors can keep. A state holds only the part that its options need. */
type Memory = BlindCharge &
  EarlyVoltage &
  PeakTrack &
  RestingVoltage &
  TemperatureRise &
  VoltageFall;

/** What a phase looks for. */
interface Watch {
  detectors: NonNullable<Phase<Memory>['detectors']>[number][];
  exits: Exit<Memory>[];
}

/** The options, with what every charging phase looks for. The phases share it, which saves a small board memory. */
interface Plan extends NickelPlan {
  always: Watch;
}

/** One reading of a contact that is still closing must decide nothing for good. */
const CONTACT_S = 2;

/** A cell that is still too resistive after this long, and not sinking, is refused. */
const JUDGED_MS = 40000;

/** One that does sink is a stored cell, and is accepted after this long. */
const QUALIFY_S = 60;

/** A cell stays at the source's limit for this long before that counts as its end, or as a fault. */
const AT_LIMIT_S = 30;
const RESISTIVE_S = 40;

/** A cell at that limit shows no new peak either, so a plateau rule of up to this long speaks first. */
const QUICK_PLATEAU_S = 60;

/** Longer than a full cell takes to relax after its source has gone. */
const UNREAD_S = 600;

/** Longer than a touch of the probe lasts. */
const WARM_S = 150;

/** This near to its limit, a cell has a third of its current left. It must stay there for a while. */
const NEAR_LIMIT_C = 2;
const HOT_S = 30;

/** A cell that stands as high as a nearly full one has no room for more than this. */
const BLIND_PERCENT = 15;

/** A cell that has given this much is charged again, if it rests below `USED_MV` as such a cell does. */
const USED_PERCENT = 15;
const USED_MV = 1350;

/** A load's peak is no reason to charge. */
const RECHARGE_HOLD_S = 60;

function share_mAh(plan: NickelPlan, percent: number): number {
  return Math.floor((plan.capacity_mAh * percent) / 100);
}

function impedance(plan: NickelPlan): Impedance {
  return { most_mOhm: Math.ceil(plan.impedance_mOhm), least_mA: Math.ceil(plan.capacity_mAh / 4) };
}

/** A dead current sensor would stop the clock and the count of any phase that charges. */
function deadSensor(plan: NickelPlan): Watch {
  return {
    detectors: [restingVoltage(plan.capacity_mAh)],
    exits: [when(is(chargingUnread), 'no-current', 'fault', UNREAD_S)],
  };
}

/** A phase that charges. */
function charging(plan: Plan, current_mA: number, watch: Partial<Watch>): Phase<Memory> {
  return {
    status: 'charging',
    current_mA,
    cell_mV: plan.ceiling_mV,
    detectors: (watch.detectors || []).concat(plan.always.detectors),
    exits: watch.exits!.concat(plan.always.exits),
  };
}

/** A phase at the full current, which also ends on the budget and at the source's voltage limit. */
function main(plan: Plan, watch: Partial<Watch>): Phase<Memory> {
  const filled = anyOf(is(tookOver, share_mAh(plan, 50)), is(startedHalfFull, impedance(plan)));
  const worn = plan.atRest ? anyOf(is(heldBack), is(resistive, impedance(plan))) : is(heldBack);
  const atLimit_s = AT_LIMIT_S + Math.min(plan.plateau_s, QUICK_PLATEAU_S);
  const backstops = [
    when(is(tookItsBudget), 'charge-limit', 'done'),
    when(allOf(is(heldBack), filled), 'voltage-limit', 'done', atLimit_s),
    when(worn, 'high-impedance', 'fault', RESISTIVE_S),
  ];
  return charging(plan, plan.current_mA, { ...watch, exits: watch.exits!.concat(backstops) });
}

/**
 * The signs of a full cell that the options select.
 *
 * @param charged - Where a full cell goes.
 */
function ends(plan: NickelPlan, charged: string): Watch {
  const nearly = plan.topOff_s ? 'top-off' : charged;
  const full = plan.alwaysTopOff ? nearly : charged;
  const watch: Watch = { detectors: [], exits: [] };
  const { detectors, exits } = watch;
  if (plan.peak) {
    detectors.push(peakTracker(plan.capacity_mAh, plan.load_mA), blindCharge(plan.capacity_mAh));
    exits.push(
      when(is(peaked), 'peak', full),
      when(is(wentFlat), 'plateau', full),
      when(is(tookBlind, share_mAh(plan, BLIND_PERCENT)), 'unsteady-current', full),
    );
  }
  if (plan.fall_mV || plan.plateau_s) detectors.push(voltageFall(plan.holdOff_s));
  if (plan.fall_mV)
    exits.push(when(is(fellBy, micro(plan.fall_mV)), 'delta-v', full, plan.fallHold_s));
  if (plan.plateau_s)
    exits.push(when(is(noNewPeakFor, Math.ceil(plan.plateau_s * 1000)), 'plateau', full));
  if (plan.perMinute_C) {
    detectors.push(temperatureRise(plan.perMinute_C));
    exits.push(when(is(heating), 'temperature-rise', nearly));
  }
  if (plan.perMinute_C && plan.peak) {
    const hot_cC = centi(plan.hottest_C - NEAR_LIMIT_C);
    const hot = is(hotAndHigh, { hot_cC, capacity_mAh: Math.ceil(plan.capacity_mAh) });
    exits.push(
      when(hot, 'temperature-rise', charged, HOT_S),
      when(is(warmAndFlat, centi(plan.perMinute_C / 2)), 'plateau', full, WARM_S),
    );
  }
  exits.push(
    plan.fullOnTimeout
      ? after(plan.finish_s, 'timer', full)
      : after(plan.finish_s, 'time-limit', 'fault'),
  );
  return watch;
}

/** The exits of a full cell. A slow charge is a whole one, so it waits for a low voltage. */
function recharges(plan: NickelPlan, recovered: Rule, to: string): Exit[] {
  if (!plan.recharge_mV) return [];
  const low = is(highestBelow, Math.ceil(plan.recharge_mV));
  const used_mAh = share_mAh(plan, USED_PERCENT);
  const measured = is(usedAtLeast, used_mAh);
  // A load behind the sensor is never measured, but may have taken as much by this time.
  const used_ms = Math.ceil(Math.min((used_mAh * 3600) / plan.load_mA, LONGEST_S) * 1000);
  const used = plan.load_mA ? anyOf(measured, is(phaseLasted, used_ms)) : measured;
  const drawn = allOf(used, is(highestBelow, USED_MV));
  return [
    when(not(recovered), 'deeply-discharged', 'precharge', RECHARGE_HOLD_S),
    when(plan.slow ? low : anyOf(low, drawn), 'recharge', to, RECHARGE_HOLD_S),
  ];
}

/** Qualification or precharge, the main charge, an optional top-off and trickle, and off. */
export function nickelTable(options: NickelPlan): PhaseTable<Memory> {
  const plan = { ...options, always: deadSensor(options) };
  const first = plan.slow ? 'slow' : 'fast';
  const charged = plan.maintenance_s ? 'maintenance' : 'done';
  const recovered = is(lowestReaches, micro(plan.recovered_mV));
  const restsFull = is(restsAbove, micro(plan.full_mV));

  const phases: PhaseTable<Memory> = {
    idle: {
      status: 'idle',
      exits: [
        when(is(restsAbove, micro(plan.primary_mV)), 'primary-cell', 'fault', CONTACT_S),
        when(restsFull, 'already-full', 'done', CONTACT_S),
        when(not(recovered), 'deeply-discharged', 'precharge', CONTACT_S),
        when(allOf(recovered, not(restsFull)), 'inserted', 'qualify'),
      ],
    },
    precharge: charging(plan, plan.precharge_mA, {
      exits: [
        when(recovered, 'recovered', first, CONTACT_S),
        after(plan.precharge_s, 'precharge-timeout', 'fault'),
      ],
    }),
    qualify: charging(plan, plan.current_mA, {
      detectors: [earlyVoltage()],
      exits: [
        when(
          allOf(is(phaseLasted, SETTLING_MS), not(is(resistive, impedance(plan)))),
          'qualified',
          first,
          1,
        ),
        when(allOf(is(phaseLasted, JUDGED_MS), not(is(sinking))), 'high-impedance', 'fault', 5),
        after(QUALIFY_S, 'qualified', first),
      ],
    }),
    done: { status: 'full', exits: recharges(plan, recovered, first) },
  };

  if (plan.slow) phases.slow = main(plan, { exits: [after(plan.slow_s, 'timer', charged)] });
  else {
    if (plan.finish_mV)
      phases.fast = main(plan, {
        exits: [
          when(is(terminalReaches, micro(plan.finish_mV)), 'at-voltage', 'finish', CONTACT_S),
          after(plan.fast_s, 'time-limit', 'fault'),
        ],
      });
    const watch = ends(plan, charged);
    phases[plan.finish_mV ? 'finish' : 'fast'] = main(plan, watch);
    if (watch.exits.some((exit) => exit.to === 'top-off'))
      phases['top-off'] = {
        ...charging(plan, plan.topOff_mA, { exits: [after(plan.topOff_s, 'topped-off', charged)] }),
        topOff: true,
      };
  }
  if (plan.maintenance_s)
    phases.maintenance = {
      status: 'full',
      current_mA: plan.maintenance_mA,
      cell_mV: plan.ceiling_mV,
      exits: [after(plan.maintenance_s, 'maintained', 'done')].concat(phases.done!.exits),
    };
  return phases;
}
