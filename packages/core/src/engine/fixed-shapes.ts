import type { MachineDetector, MachineExit } from './machine.js';
import { conditionOf, updateOf } from './moment.js';
import type { Detector, Exit } from './table.js';

// However an exit or a detector was written, the engine gets it in one shape, which V8 runs fastest.

/** An exit as the engine runs it. */
export function shapeExit(exit: Exit, halfHold_ms: number): MachineExit {
  const { rule, parameter } = conditionOf(exit);
  return { rule, parameter, reason: exit.reason, to: exit.to, halfHold_ms };
}

/** A detector or an adjustment as the engine runs it. */
export function shapeDetector(detector: Detector): MachineDetector {
  const { rule, parameter } = updateOf(detector);
  return { rule, parameter, memory: detector.memory as object, afterPause: detector.afterPause };
}
