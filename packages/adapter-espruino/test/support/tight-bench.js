// Runs inside the real interpreter, before a program. It stands in for the clock and the pins in as
// few blocks as it can. `D3_ADC` and `D5_ADC` are given.
/* global print, charger, D0, D1, D2, D3, D4, D28, D3_ADC, D5_ADC */
/* eslint-disable @typescript-eslint/no-unused-vars */
var LED1 = D1;
var LED2 = D2;
var BTN = D0;
var time_s = 0;
var duty = 0;
var pressed = 0;
var present = 1;
var tick;
var ballast;

global.getTime = () => time_s;
global.setInterval = (work) => (tick = work);
global.digitalRead = () => pressed;
global.analogWrite = (pin, given) => (duty = given);
global.analogRead = (pin) =>
  pin === D28 ? 0.7 : present * (pin === D4 ? duty && 0.6 : pin === D3 ? D3_ADC : D5_ADC);

function pass(seconds) {
  for (var n = seconds * 4; n--; tick()) time_s += 0.25;
  print('status', charger.state().status);
}

function press() {
  pressed = 1;
  pass(1);
  pressed = 0;
}

/** Takes all memory but `blocks`. */
function leave(blocks) {
  var memory = process.memory();
  ballast = new ArrayBuffer((memory.free - blocks) * memory.blocksize);
}
