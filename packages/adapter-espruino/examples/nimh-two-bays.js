// Two AA NiMH cells take turns on one converter and one shunt, from 5 V, on an Espruino Pico.
var kit = require('chargekit-nimh-pure');
var slots = require('chargekit-slots');

var cell = kit.nimh({ cells: 1, capacity_mAh: 2000, current_mA: 1200 });
var charger = slots.runSlots(slots.createSlots([cell, cell], { turn_ms: 10000 }), {
  pwmPin: B10,
  // Every turn begins with a soft start, so the ramp is steep.
  regulator: kit.piRegulator({ supply_mV: 5000, resistance_mOhm: 500, pwmBits: 9, ramp_mV: 100 }),
  sensors: { current_mA: { pin: A7, scale: 1650 } }, // 100 mOhm, gain 20
  bays: [
    { switchPin: B3, leds: [LED1], sensors: { voltage_mV: { pin: A5, scale: 3300 } } },
    { switchPin: B4, leds: [LED2], sensors: { voltage_mV: { pin: A6, scale: 3300 } } },
  ],
  onEvent: function (event) {
    if (event.status === 'full' || event.status === 'fault') print(event.bay, event.reason);
  },
});
