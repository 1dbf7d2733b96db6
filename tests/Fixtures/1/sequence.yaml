version: 1
name: my-sequence
on_fail: continue
positions:
  - antenna vertical
  - antenna horizontal
steps:
  - s11
  - supply_on: { current_limit: 50 mA }
  - carrier
  - current: { highest: 25 mA }
  - duty_cycle
  - fundamental
  - harmonics
  - bandwidth
  - spurious
  - timing
  - prompt: Any words for the operator.
