# The simulated bench, with a board whose C2 is the wrong value.
version: 1
name: sim-wrong-part
extends: sim
simulation:
  board:
    wrong_parts: [{ part: c2, by: -33 % }]
