# The board as designed. 'loopbench predict --board board.yaml' shows what theory expects of it.
version: 1
name: my-board
carrier: 315 MHz
transmitter: MAX7044 # or the path of a file for another chip
power: 3 dBm # into the chip's own load; without this line, all that its supply allows
activation: manual # or automatic, or both
# duty: 12 % # a declared worst case; a run measures its own
# battery: true # it is sold with a battery, so 15.31(e) asks for no supply extremes

loop:
  width: 32 mm # along the middle of the trace; or give 'diameter'
  height: 25 mm
  trace: 0.9 mm
  model: full-wave
  pour: false # true if a ground pour or a coin cell is in or beside the loop; better still, 'loopbench import' its layout
  # Known values override theory, whatever the size. 'loopbench fit' finds them from a sweep of your own board.
  # inductance: 95 nH
  # total_resistance: 2.2 ohm

match:
  package: "0402" # or "0603", or ideal
  topology: split-c-pi # or split-c, shunt-c, none
  c1: 2.9 pF
  c2: 27 pF # with its own figures: { value: 27 pF, esr: 0.2 ohm, srf: 1.3 GHz }, or its maker's .s2p
  c3: 12 pF
  l1: 47 nH
  l2: 47 nH
  # For any other network, list its parts from the PA on, in place of the topology and its parts:
  # ladder:
  #   - { name: L1, shunt: 27 nH }
  #   - { name: C7, series: 3.3 pF }
