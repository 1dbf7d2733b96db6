version: 1
company: Example Radio Ltd
address: [1 Test Road, Exampleton]
report_number: 'TR-{date}-{serial}'
tester: Test engineer
approver: Quality manager
conditions: 20 to 25 °C
equipment:
  - { name: bilog, serial: SN-0002, calibrated: 2030-01-15, due: 2031-01-15, certificate: C-1041 }
