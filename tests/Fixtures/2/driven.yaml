version: 1
name: driven
carrier: 315 MHz
transmitter: MAX7044
power: 0 dBm
match: { topology: split-c, package: "0402", c1: 3 pF, c2: 27 pF, l1: 36 nH }
loop:
  layout:
    feed: { from: [-0.45, 25], to: [0.45, 25], width: 0.9 }
    driven_at: [0, 0]
    substrate: { outline: [[-18, -32], [18, -32], [18, 27], [-18, 27]], thickness: 1.6, loss_tangent: 0.02 }
    copper:
      - { track: [[0.9, 25], [16, 25], [16, 0], [-16, 0], [-16, 25], [-0.9, 25]], width: 0.9 mm }
      - { polygon: [[-18, -32], [18, -32], [18, -1.35], [-18, -1.35]] }
      - { polygon: [[-1.35, -2], [-0.45, -2], [-0.45, 0], [-1.35, 0]] }
