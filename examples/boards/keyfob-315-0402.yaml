# A key fob of real parts with a low-pass match, as 'loopbench design' gives it. It passes.
version: 1
name: keyfob-315-0402
carrier: 315 MHz
transmitter: MAX7044
power: 9 dBm
loop:
  width: 32 mm
  height: 25 mm
  trace: 0.9 mm
  inductance: 95 nH
  total_resistance: 2.2 ohm
  model: full-wave
  pour: false
match: { topology: split-c-pi, package: "0402", c1: 2.9 pF, c2: 33 pF, c3: 11 pF, l1: 47 nH, l2: 47 nH }
