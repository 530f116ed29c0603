# SPDX-License-Identifier: MIT
#
# The test file system of TS 102 268 annex B, as far as the suite's tests use it. The
# identifiers are those of its class UICCTestConstants; the rest follows from what the tests
# expect.

pins:
  PIN1: { value: "1111", puk: "11111111" }
  PIN2: { value: "2222", puk: "22222222" }
  ADM1: { value: "11111111" }
  ADM2: { value: "22222222" }

files:
  # The tests name these rules by their record numbers.
  EF.ARR: &arr
    access: { read: always, update: ADM1 }
    record_size: 80
    value:
      - &rule1 { read: always, update: always, write: always, increase: always, admin: always }
      - &rule2 {}
      - &rule3
        { read: &both PIN1 and ADM1, update: *both, write: *both, increase: *both, admin: *both }
      - &rule4
        { read: &any PIN1 or ADM1, update: *any, write: *any, increase: *any, admin: *any }
      - &rule5 { read: ADM2, update: ADM2, write: ADM2, increase: ADM2, admin: ADM2 }
      - &never_read { <<: *rule1, read: never }
      - &never_update { <<: *rule1, update: never }

  access: *rule1
  EF.DIR: { access: *rule1, records: 2, record_size: 32 }
  EF.ICCID: { access: *rule1, size: 10, value: "89000123456789012341" }
  EF.UICC: &uicc { fid: 2FE4, access: *rule1, size: 3 }

  DF.TELECOM:
    access: *rule1
    EF.SUME: { access: *rule1, size: 17, value: UICC TEST }

  DF.TEST: &test
    fid: 7F4A
    access: *rule1

    # Transparent
    EF.TNR: { fid: 6F01, sfi: 1, access: *never_read, data: AAAAAA }
    EF.TNU: { fid: 6F02, sfi: 2, access: *never_update, data: "555555" }
    EF.TARU: { fid: 6F03, sfi: 3, access: *rule1, size: 260 }
    EF.TDAC: { fid: 6F0F, access: *rule1, data: "000000" }
    EF.TAAA: { fid: 6F16, access: *rule1, size: 3 }
    EF.NOSH: { fid: 6F19, access: *rule1, shareable: false, size: 3 }
    EF.TERM: { fid: 6F30, access: *rule1, state: terminated, size: 3 }
    EF.TARR1: { fid: 6FB1, access: *rule1, size: 3 }
    EF.TARR2: { fid: 6FB2, access: *rule2, size: 3 }
    EF.TARR3: { fid: 6FB3, access: *rule3, size: 3 }
    EF.TARR4: { fid: 6FB4, access: *rule4, size: 3 }
    EF.TARR5: { fid: 6FB5, access: *rule5, size: 3 }

    # Linear fixed
    EF.LNR: { fid: 6F0A, access: *never_read, records: 2, record_size: 4 }
    EF.LNU: { fid: 6F0B, access: *never_update, records: 2, record_size: 4 }
    EF.LARU: { fid: 6F0C, access: *rule1, data: ["55555555", AAAAAAAA] }
    EF.LADA:
      fid: 6F15
      access: { <<: *rule1, activate: ADM2, deactivate: ADM2 }
      records: 2
      record_size: 4
    EF.LUPC:
      fid: 6F18
      access: { <<: *rule1, update: PIN1 and ADM2 }
      data: ["11111111111111111111", "22222222222222222222"]
    EF.LSEA:
      fid: 6F1A
      access: *rule1
      data: &searched
        - 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F
        - 0A 0B 0C 0D 0E 0F 01 02 03 04 05 06 07 08 09
        - 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 01 02 03
        - 07 08 09 0A 0B 0C 0D 0E 0F 01 02 03 04 05 06
        - 0A 01 02 03 0B 01 02 03 0C 01 02 03 0D 01 02
        - 03 02 01 03 02 01 03 02 01 03 02 01 03 02 01
    EF.LARR1: { fid: 6FA1, access: *rule1, records: 2, record_size: 3 }
    EF.LARR2: { fid: 6FA2, access: *rule2, records: 2, record_size: 3 }
    EF.LARR3: { fid: 6FA3, access: *rule3, records: 2, record_size: 3 }
    EF.LARR4: { fid: 6FA4, access: *rule4, records: 2, record_size: 3 }
    EF.LARR5: { fid: 6FA5, access: *rule5, records: 2, record_size: 3 }

    # Cyclic
    EF.CNR:
      { fid: 6F04, sfi: 4, access: *never_read, type: cyclic, data: &zeros ["000000", "000000"] }
    EF.CNU: { fid: 6F05, sfi: 5, access: *never_update, type: cyclic, data: *zeros }
    EF.CARU: { fid: 6F09, access: *rule1, type: cyclic, data: ["555555", AAAAAA] }
    EF.CSEA: { fid: 6F1B, access: *rule1, type: cyclic, data: *searched }
    EF.CNIC: { fid: 6F1C, access: { <<: *rule1, increase: never }, type: cyclic, data: *zeros }
    EF.CARR1: { fid: 6FC1, access: *rule1, type: cyclic, data: *zeros }
    EF.CARR2: { fid: 6FC2, access: *rule2, type: cyclic, data: *zeros }
    EF.CARR3: { fid: 6FC3, access: *rule3, type: cyclic, data: *zeros }
    EF.CARR4: { fid: 6FC4, access: *rule4, type: cyclic, data: *zeros }
    EF.CARR5: { fid: 6FC5, access: *rule5, type: cyclic, data: *zeros }

    DF.SUB_TEST: { fid: 5F10, access: *rule1, EF.TAA: { fid: 4F10, access: *rule1, data: AAAAAA } }
    DF.ARR1: { fid: 5F11, access: *rule1, EF.TAR1T: { fid: 4F11, access: *rule1, size: 3 } }
    DF.ARR2: { fid: 5F12, access: *rule2, EF.TAR2T: { fid: 4F12, access: *rule2, size: 3 } }
    DF.ARR3: { fid: 5F13, access: *rule3, EF.TAR3T: { fid: 4F13, access: *rule3, size: 3 } }
    DF.ARR4: { fid: 5F14, access: *rule4, EF.TAR4T: { fid: 4F14, access: *rule4, size: 3 } }
    DF.ARR5: { fid: 5F15, access: *rule5, EF.TAR5T: { fid: 4F15, access: *rule5, size: 3 } }
    DF.TERM: { fid: 5F30, access: *rule1, state: terminated }

  ADF.1:
    aid: A0000000090005FFFFFFFF89E0000002
    label: ADF1
    access: *rule1
    EF.ARR: *arr
    EF.UICC: *uicc
    DF.TELECOM: { fid: 7F10, access: *rule1 }
    DF.TEST: *test

  ADF.2:
    aid: A0000000090005FFFFFFFF89D0000002
    label: ADF2
    access: *rule1
