# A first test: the match, the carrier and its harmonics. The built-in 'qualification' covers every clause.
version: 1
name: my-sequence
on_fail: continue # or stop
positions: # each emission is reported at its highest
  - antenna vertical
  - antenna horizontal
steps:
  - s11 # only while the board is off
  - supply_on: { current_limit: 50 mA }
  - carrier
  - current: { highest: 25 mA }
  - duty_cycle
  - fundamental
  - harmonics # or some of them, as 'harmonics: [2, 3]'
  # - bandwidth
  # - spurious
  # - timing
  # - prompt: Any words for the operator.
