name: beside
carrier: 315 MHz
transmitter: MAX7044
match: { topology: split-c-pi, c1: 3.0 pF, c2: 33 pF, c3: 12 pF, l1: 51 nH, l2: 47 nH }
loop:
  layout:
    feed: { from: [-0.45, 0], to: [0.45, 0], width: 0.9 }
    substrate: { outline: [[-18, -32], [18, -32], [18, 27], [-18, 27]], thickness: 1.6, permittivity: 4.4, loss_tangent: 0.02 }
    copper:
      - { track: [[0.9, 0], [16, 0], [16, 25], [-16, 25], [-16, 0], [-0.9, 0]], width: 0.9 mm }
      - { polygon: [[-18, -32], [18, -32], [18, -1.35], [-18, -1.35]] }
      - { polygon: [[-1.35, -2], [-0.45, -2], [-0.45, 0], [-1.35, 0]] }
