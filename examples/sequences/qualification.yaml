# The match, and every clause of the limits that a bench can test.
version: 1
name: qualification
positions:
  - board flat, antenna vertical
  - board flat, antenna horizontal
  - board on its side, antenna horizontal
  - board on its side, antenna vertical
  - board on end, antenna vertical
  - board on end, antenna horizontal
steps:
  - s11
  - supply_on
  - carrier
  - current: { highest: 25 mA }
  - duty_cycle
  - fundamental
  - supply_extremes
  - bandwidth
  - harmonics
  - spurious
  - timing
