import { highestBelow, phaseLasted, usedAtLeast } from '../engine/named-conditions.js';
import { allOf, anyOf, is, not, type Measured, type Rule } from '../engine/rule.js';
import { LONGEST_S } from '../engine/settings.js';
import { when, type Exit } from '../engine/table.js';
import type { CcCvPlan } from './options.js';

/** A flat curve hides use, so a cell that has given this much is charged again whatever its voltage. */
const USED_PERCENT = 15;

/** A cell that has really given that much rests further than this below its target. */
const USED_DROP_MV = 60;

/** A cell that may leak must be measured giving this much before its sinking voltage counts as use. */
const PROVEN_USE_PERCENT = 5;

/** Even a worn cell does not relax this far below its recharge voltage by itself. */
const LEAKED_MV = 150;

/** A load's peak is no reason to charge. */
const RECHARGE_HOLD_S = 60;

/** Long enough for a real load to be measured instead. */
const LEAK_HOLD_S = 600;

/** A cell whose current never died away may be leaking, and would be refilled for ever. */
function mayLeak(now: Measured, provenUse_mAh: number): boolean {
  return now.state.endReason === 'flat-current' && now.state.out_mAh < provenUse_mAh;
}

function share_mAh(plan: CcCvPlan, percent: number): number {
  return Math.ceil((plan.capacity_mAh * percent) / 100);
}

function below(plan: CcCvPlan, drop_mV: number): Rule {
  return is(highestBelow, Math.ceil(plan.cell_mV - drop_mV));
}

/** The exits of a full cell: it is charged again after use, but not after losing its charge inside. */
export function rechargeExits(plan: CcCvPlan): Exit[] {
  if (!plan.rechargeDrop_mV) return [];
  const suspect = is(mayLeak, share_mAh(plan, PROVEN_USE_PERCENT));
  const used_mAh = share_mAh(plan, USED_PERCENT);

  const signs = [
    below(plan, plan.rechargeDrop_mV),
    allOf(is(usedAtLeast, used_mAh), below(plan, USED_DROP_MV)),
  ];
  if (plan.load_mA) {
    // A load behind the sensor is never measured, but may have taken as much by this time.
    const used_s = Math.min((used_mAh * 3600) / plan.load_mA, LONGEST_S);
    signs.push(allOf(is(phaseLasted, Math.ceil(used_s * 1000)), below(plan, USED_DROP_MV)));
  }
  return [
    when(allOf(anyOf(...signs), not(suspect)), 'recharge', 'constant-current', RECHARGE_HOLD_S),
    when(
      allOf(suspect, below(plan, plan.rechargeDrop_mV + LEAKED_MV)),
      'self-discharge',
      'fault',
      LEAK_HOLD_S,
    ),
  ];
}
