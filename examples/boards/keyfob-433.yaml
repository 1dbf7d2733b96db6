# A 433.92 MHz key fob with the article's low-pass match (its Table 4). It passes.
version: 1
name: keyfob-433
carrier: 433.92 MHz
transmitter: MAX7044
power: 10 dBm
loop:
  width: 32 mm
  height: 25 mm
  trace: 0.9 mm
  inductance: 95 nH
  total_resistance: 2.2 ohm
  model: full-wave
match: { topology: split-c-pi, c1: 1.5 pF, c2: 30 pF, c3: 8.2 pF, l1: 33 nH, l2: 33 nH }
