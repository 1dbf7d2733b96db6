# How emissions are measured.
version: 1
averaging: { peak_allowance: 20 dB, window: 100 ms, rule: 15.35 }

# CISPR's 120 kHz is a 6 dB width. An analyzer's 100 kHz is a 3 dB width, and so no narrower.
resolution:
  - { from: 9 kHz, to: 150 kHz, rbw: 200 Hz, rule: the RBW below 30 MHz, checked: false }
  - { from: 150 kHz, to: 30 MHz, rbw: 9 kHz, rule: the RBW below 30 MHz, checked: false }
  - { from: 30 MHz, to: 1000 MHz, rbw: 120 kHz, narrowest: 100 kHz, rule: 15.35(a) }
  - { from: 1000 MHz, to: 1000 GHz, rbw: 1 MHz, rule: 15.35(b) }

scan: { not_below: 9 kHz, rule: 15.33(a) }
supply_variation: 15.31(e)
