version: 1
name: ised-rss-210
title: ISED RSS-210 Annex A.1, momentarily operated devices
edition: >-
  Issue 10 (December 2019), with RSS-Gen. No value has been checked against the standard: they are the FCC's, with
  wider restricted bands and the bandwidth limit applied to the 99 % width. Check for a later issue.
extends: [parts/rss-gen-bands]

fundamental:
  - { from: 70 MHz, to: 130 MHz, limit: 1250 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }
  - { from: 130 MHz, to: 174 MHz, limit: 1250 uV/m, rising_to: 3750 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }
  - { from: 174 MHz, to: 260 MHz, limit: 3750 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }
  - { from: 260 MHz, to: 470 MHz, limit: 3750 uV/m, rising_to: 12500 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }
  - { from: 470 MHz, to: 1000 GHz, limit: 12500 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }

spurious:
  - { from: 70 MHz, to: 130 MHz, limit: 125 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }
  - { from: 130 MHz, to: 174 MHz, limit: 125 uV/m, rising_to: 375 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }
  - { from: 174 MHz, to: 260 MHz, limit: 375 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }
  - { from: 260 MHz, to: 470 MHz, limit: 375 uV/m, rising_to: 1250 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }
  - { from: 470 MHz, to: 1000 GHz, limit: 1250 uV/m, detector: average, rule: RSS-210 A.1.2, checked: false }

general:
  - { from: 9 kHz, to: 90 kHz, limit: 266.667 uV/m, falls_with_frequency: true, distance: 300 m, detector: average, rule: RSS-Gen 8.9, checked: false }
  - { from: 90 kHz, to: 110 kHz, limit: 26.6667 uV/m, falls_with_frequency: true, distance: 300 m, detector: quasi-peak, rule: RSS-Gen 8.9, checked: false }
  - { from: 110 kHz, to: 490 kHz, limit: 21.8182 uV/m, falls_with_frequency: true, distance: 300 m, detector: average, rule: RSS-Gen 8.9, checked: false }
  - { from: 490 kHz, to: 1705 kHz, limit: 48.9796 uV/m, falls_with_frequency: true, distance: 30 m, detector: quasi-peak, rule: RSS-Gen 8.9, checked: false }
  - { from: 1705 kHz, to: 30 MHz, limit: 30 uV/m, distance: 30 m, detector: quasi-peak, rule: RSS-Gen 8.9, checked: false }
  - { from: 30 MHz, to: 88 MHz, limit: 100 uV/m, detector: quasi-peak, rule: RSS-Gen 8.9, checked: false }
  - { from: 88 MHz, to: 216 MHz, limit: 150 uV/m, detector: quasi-peak, rule: RSS-Gen 8.9, checked: false }
  - { from: 216 MHz, to: 960 MHz, limit: 200 uV/m, detector: quasi-peak, rule: RSS-Gen 8.9, checked: false }
  - { from: 960 MHz, to: 1000 MHz, limit: 500 uV/m, detector: quasi-peak, rule: RSS-Gen 8.9, checked: false }
  - { from: 1000 MHz, to: 1000 GHz, limit: 500 uV/m, detector: average, rule: RSS-Gen 8.9, checked: false }

averaging: { peak_allowance: 20 dB, window: 100 ms, rule: RSS-Gen 8.2, checked: false }

resolution:
  - { from: 9 kHz, to: 150 kHz, rbw: 200 Hz, rule: RSS-Gen 8.1, checked: false }
  - { from: 150 kHz, to: 30 MHz, rbw: 9 kHz, rule: RSS-Gen 8.1, checked: false }
  - { from: 30 MHz, to: 1000 MHz, rbw: 120 kHz, narrowest: 100 kHz, rule: RSS-Gen 8.1, checked: false }
  - { from: 1000 MHz, to: 1000 GHz, rbw: 1 MHz, rule: RSS-Gen 8.1, checked: false }

bandwidth:
  - { from: 70 MHz, to: 900 MHz, share: 0.25 %, measure: occupied, rule: RSS-210 A.1.3, checked: false }
  - { from: 900 MHz, to: 1000 GHz, share: 0.5 %, measure: occupied, rule: RSS-210 A.1.3, checked: false }

timing: { longest: 5 s, rule: RSS-210 A.1.1, checked: false }
scan: { not_below: 9 kHz, rule: RSS-Gen 6.13, checked: false }
below_carrier: { rule: RSS-Gen 8.9, checked: false }

untestable:
  - Permitted use, and the ban on transmissions at fixed intervals (RSS-210 A.1.1)
