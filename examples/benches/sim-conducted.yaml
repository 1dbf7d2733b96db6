# The simulated bench, with the analyzer cabled to the PA's output through a 20 dB pad.
version: 1
name: sim-conducted
extends: sim
site: { mode: conducted, cable_loss: 20 dB, guard_band: 6 dB }
