# A key fob with the article's low-pass match (its Table 4). It passes.
version: 1
name: keyfob-315
carrier: 315 MHz
transmitter: MAX7044
power: 10 dBm
loop:
  width: 32 mm
  height: 25 mm
  trace: 0.9 mm
  inductance: 95 nH
  total_resistance: 2.2 ohm
  model: full-wave
match: { topology: split-c-pi, c1: 3.0 pF, c2: 33 pF, c3: 12 pF, l1: 51 nH, l2: 47 nH }
