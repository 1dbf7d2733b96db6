# The simulated bench, with sweeps that take as long as real ones.
version: 1
name: sim-realtime
extends: sim
simulation: { real_time: true }
