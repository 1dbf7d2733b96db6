version: 1
name: stored
vna: sim
analyzer: sim
supply: sim
port_extension: 150 ps
kit: { lasts_days: 30 }
site:
  distance: 3 m
  cable_loss: simulated-cable.csv
  preamp_limit: 15 dBm
  antennas:
    - { name: bilog, factor: simulated-bilog.csv, gain: simulated-preamp.csv }
    - { name: horn, factor: simulated-horn.csv, gain: simulated-preamp.csv, distance: 1 m }
    - { name: loop, factor: simulated-loop.csv }
  uncertainty:
    - { name: Analyzer level, value: 0.8 dB, distribution: normal }
    - { name: Antenna factor, value: 1.5 dB, distribution: normal }
    - { name: Cable and preamplifier, value: 0.5 dB, distribution: normal }
    - { name: Mismatch, value: 0.7 dB, distribution: u-shaped }
    - { name: Site, value: 2.5 dB, distribution: triangular }
    - { name: Distance, value: 0.3 dB, distribution: rectangular }
simulation: { seed: 3 }
