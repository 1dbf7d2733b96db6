# General limits, with the detectors of 15.209(d). The first four rows are 2400/F and 24000/F, for F in kHz.
version: 1
general:
  - { from: 9 kHz, to: 90 kHz, limit: 266.667 uV/m, falls_with_frequency: true, distance: 300 m, detector: average, rule: 15.209(a) }
  - { from: 90 kHz, to: 110 kHz, limit: 26.6667 uV/m, falls_with_frequency: true, distance: 300 m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 110 kHz, to: 490 kHz, limit: 21.8182 uV/m, falls_with_frequency: true, distance: 300 m, detector: average, rule: 15.209(a) }
  - { from: 490 kHz, to: 1705 kHz, limit: 48.9796 uV/m, falls_with_frequency: true, distance: 30 m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 1705 kHz, to: 30 MHz, limit: 30 uV/m, distance: 30 m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 30 MHz, to: 88 MHz, limit: 100 uV/m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 88 MHz, to: 216 MHz, limit: 150 uV/m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 216 MHz, to: 960 MHz, limit: 200 uV/m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 960 MHz, to: 1000 MHz, limit: 500 uV/m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 1000 MHz, to: 1000 GHz, limit: 500 uV/m, detector: average, rule: 15.209(a) }

below_carrier: 15.209(c)
