name: inside
carrier: 315 MHz
transmitter: MAX7044
match: { topology: split-c-pi, c1: 3.0 pF, c2: 33 pF, c3: 12 pF, l1: 51 nH, l2: 47 nH }
loop:
  layout:
    feed: { from: [-0.45, 0], to: [0.45, 0], width: 0.9 }
    substrate: { outline: [[-18, -2], [18, -2], [18, 27], [-18, 27]], thickness: 1.6, permittivity: 4.4, loss_tangent: 0.02 }
    cell: { centre: [0, 12.5], diameter: 20, thickness: 3.2 }
    copper:
      - { track: [[0.9, 0], [16, 0], [16, 25], [-16, 25], [-16, 0], [-0.9, 0]], width: 0.9 mm }
      - { polygon: [[-13.55, 2.45], [13.55, 2.45], [13.55, 22.55], [-13.55, 22.55]] }
      - { polygon: [[-1.35, 0], [-0.45, 0], [-0.45, 3], [-1.35, 3]] }
    vias:
      - { centre: [0, 11.45], diameter: 0.9 }
      - { centre: [0, 12.5], diameter: 0.9 }
      - { centre: [0, 13.55], diameter: 0.9 }
