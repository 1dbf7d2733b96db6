# The match alone.
version: 1
name: tune
steps:
  - s11
