version: 1
name: my-board
carrier: 315 MHz
transmitter: chip.yaml
power: 10 dBm
activation: manual
duty: 12 %

loop:
  width: 32 mm
  height: 25 mm
  trace: 0.9 mm
  model: full-wave
  inductance: 95 nH
  total_resistance: 2.2 ohm

match:
  topology: split-c-pi
  c1: 3.0 pF
  c2: 33 pF
  c3: 12 pF
  l1: 51 nH
  l2: 47 nH
