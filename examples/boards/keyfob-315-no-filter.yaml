# The same fob without its low-pass filter. C2 is past its self-resonance at the upper harmonics, where it no longer
# shunts them, and the loop radiates them well. It fails in a restricted band.
version: 1
name: keyfob-315-no-filter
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
match:
  topology: split-c
  c1: 3.3 pF
  c2: { value: 20 pF, srf: 1.3 GHz, esr: 0.2 ohm }
  l1: 27 nH
