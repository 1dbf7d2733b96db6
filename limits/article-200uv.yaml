# L. Burgess's article holds the second harmonic to 200 uV/m. This holds every unwanted emission from 216 MHz up to it,
# which is stricter than 15.231(b) requires.
version: 1
name: article-200uv
title: FCC 47 CFR 15.231(b), with unwanted emissions held to 200 µV/m
extends: [fcc-15.231b]

spurious:
  - { from: 40.66 MHz, to: 1000 GHz, limit: 200 uV/m, detector: average, rule: 200 µV/m profile }

general:
  - { from: 9 kHz, to: 90 kHz, limit: 266.667 uV/m, falls_with_frequency: true, distance: 300 m, detector: average, rule: 15.209(a) }
  - { from: 90 kHz, to: 110 kHz, limit: 26.6667 uV/m, falls_with_frequency: true, distance: 300 m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 110 kHz, to: 490 kHz, limit: 21.8182 uV/m, falls_with_frequency: true, distance: 300 m, detector: average, rule: 15.209(a) }
  - { from: 490 kHz, to: 1705 kHz, limit: 48.9796 uV/m, falls_with_frequency: true, distance: 30 m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 1705 kHz, to: 30 MHz, limit: 30 uV/m, distance: 30 m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 30 MHz, to: 88 MHz, limit: 100 uV/m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 88 MHz, to: 216 MHz, limit: 150 uV/m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 216 MHz, to: 960 MHz, limit: 200 uV/m, detector: quasi-peak, rule: 15.209(a) }
  - { from: 960 MHz, to: 1000 MHz, limit: 200 uV/m, detector: quasi-peak, rule: 200 µV/m profile }
  - { from: 1000 MHz, to: 1000 GHz, limit: 200 uV/m, detector: average, rule: 200 µV/m profile }
