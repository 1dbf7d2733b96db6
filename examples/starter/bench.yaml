# Replace each 'sim' with the address from your vendor's tool, then run 'loopbench bench check --bench bench.yaml'.
#   TCPIP::192.0.2.5::5025::SOCKET    TCPIP::192.0.2.5::INSTR    TCPIP::192.0.2.5::hislip0::INSTR
#   USB0::0x2A8D::0x1202::MY1234::INSTR (on Windows, with VISA)  COM3, or /dev/ttyACM0
version: 1
name: my-bench
vna: sim # or none
analyzer:
  resource: sim
  # quasi_peak: true
  # calibration_due: 2030-12-31
supply: sim # or none, for a battery board; or with its output, as { resource: COM3, channel: 2 }

port_extension: 150 ps # the pigtail's one-way delay; 'loopbench calibrate' measures it

# Replace these tables with your own. A real run on the simulated ones never passes.
site:
  kind: room # or free-space, for a fully anechoic chamber; or test-site, for a metal floor and a mast
  decision: guarded # a pass must clear the uncertainty too
  distance: 3 m
  cable_loss: tables/simulated-cable.csv # a table, the cable's .s2p, or a value such as 1.5 dB
  preamp_limit: 15 dBm # well under the preamplifier's 1 dB compression point
  antennas: # each is used where its table reaches; leave out 'gain' if there is no preamplifier
    - { name: bilog, factor: tables/simulated-bilog.csv, gain: tables/simulated-preamp.csv }
    - { name: horn, factor: tables/simulated-horn.csv, gain: tables/simulated-preamp.csv, distance: 1 m }
    - { name: loop, factor: tables/simulated-loop.csv }
  # ambients: # the room's own strong signals; the report lists these ranges as not tested
  #   - { name: FM broadcast, from: 88 MHz, to: 108 MHz }
  uncertainty: # from your certificates; a room that is no chamber needs a much larger 'Site'
    - { name: Analyzer level, value: 0.8 dB, distribution: normal }
    - { name: Antenna factor, value: 1.5 dB, distribution: normal }
    - { name: Mismatch, value: 0.7 dB, distribution: u-shaped }
    - { name: Site, value: 4 dB, distribution: triangular }
