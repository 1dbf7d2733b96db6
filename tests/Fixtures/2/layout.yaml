# A key fob as it is laid out: a loop at one end, and a ground pour at the other with a CR2032 under it.
# 'loopbench solve' made the result beside this file, and 'loopbench design' chose the parts.
version: 1
name: keyfob-315-layout
carrier: 315 MHz
transmitter: MAX7044
power: 6.7 dBm
match: { topology: split-c-pi, package: "0402", c1: 3.5 pF, c2: 39 pF, c3: 9.7 pF, l1: 47 nH, l2: 43 nH }
loop:
  layout:
    unit: mm
    feed: { from: [-0.5, 0], to: [0.5, 0], width: 1 }
    substrate:
      thickness: 1.6 mm
      permittivity: 4.4
      loss_tangent: 0.02
      outline: [[-11, -30], [11, -30], [15, -26], [15, 17], [11, 21], [-11, 21], [-15, 17], [-15, -26]]
    copper:
      - { track: [[1, 0], [13.5, 0], [13.5, 16.4], [10.4, 19.5], [-10.4, 19.5], [-13.5, 16.4], [-13.5, 0], [-1, 0]], width: 1 }
      - { track: [[-1, 0], [-1, -4]], width: 1 } # The loop's cold end.
      - { polygon: [[-10.5, -29], [10.5, -29], [14, -25.5], [14, -3.5], [-14, -3.5], [-14, -25.5]] }
      - { polygon: [[-6, -23], [6, -23], [6, -11], [-6, -11]], layer: bottom } # The cell's negative pad.
    vias:
      - { centre: [-5, -22], diameter: 0.4 }
      - { centre: [5, -22], diameter: 0.4 }
      - { centre: [5, -12], diameter: 0.4 }
      - { centre: [-5, -12], diameter: 0.4 }
    cell: { centre: [0, -17], diameter: 20 mm, thickness: 3.2 mm }
