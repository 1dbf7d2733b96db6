# Qualification for a bench with no VNA.
version: 1
name: emissions
extends: qualification
steps:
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
