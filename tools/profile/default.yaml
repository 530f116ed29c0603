# SPDX-License-Identifier: MIT
#
# The default card: a SIM, a USIM and an ISIM with the files of GSMA TS.48.
# Every secret here is published, and protects nothing.

pins:
  PIN1: { value: "0000", enabled: false, puk: "11111111" }
  PIN2: { value: "9999", puk: "22222222" }
  ADM1: { value: "55555555", tries: 10 }
  ADM2: { value: "66666666", tries: 10 }

files:
  # A file whose rule is a record of an EF.ARR refers to that record.
  EF.ARR:
    access: &public { read: always, update: ADM1, admin: ADM1 }
    record_size: 64
    records: 12
    value: &rules
      - &directory { create_ef: ADM1, create_df: ADM1, delete_child: ADM1, admin: ADM1 }
      - *public
      - &fixed { read: always, deactivate: ADM1, activate: ADM1 }
      - &preference { read: always, update: PIN1, admin: ADM1 }
      - &open { read: always, update: always, admin: ADM1 }
      - &user { read: PIN1, update: PIN1, admin: ADM1 }
      - &operator { read: PIN1, update: ADM1, admin: ADM1 }
      - &restricted { read: PIN1, update: PIN2, admin: ADM1 }
      - &meter { read: PIN1, update: PIN1, increase: PIN1, admin: ADM1 }
      - &phone_book { read: PIN1, update: PIN1, admin: ADM1, deactivate: PIN2, activate: PIN2 }
      - &hidden { read: ADM1, update: ADM1, admin: ADM1 }

  access: *directory
  EF.DIR: { access: *public, records: 4, record_size: 38 }
  EF.ICCID: { access: *fixed, size: 10, value: "89000123456789012341" }
  EF.PL: { access: *preference, size: 6, value: [en] }
  EF.UMPC: { access: *public, data: 3C 3C 00 00 00 }
  EF.TEST: { access: *open, records: 10, record_size: 124 }

  ADF.USIM:
    aid: A0000000871002FF49FF0589
    label: USIM
    access: *directory
    authentication: &milenage
      application: usim
      algorithm: milenage
      # TS 35.208 test set 1
      k: 465B5CE8B199B49FAA5F0A2EE238A6BC
      opc: CD63CB71954A9F4E48A5994E37A02BAF

    EF.ARR: &arr { access: *public, record_size: 64, records: 12, value: *rules }

    # The subscriber and the services
    EF.IMSI: { access: *operator, size: 9, value: "001010123456789" }
    EF.AD: { access: *public, size: 4, value: { mode: normal, mnc_length: 2 } }
    EF.ACC: { access: *operator, size: 2, value: [0] }
    EF.MSISDN: { access: *user, records: 2, record_size: 39 }
    EF.SPN: { access: *public, size: 17, value: { name: linux-uicc, display_condition: 1 } }
    EF.GID1: { access: *operator, size: 2 }
    EF.GID2: { access: *operator, size: 2 }
    EF.LI: { access: *preference, size: 6 }
    EF.UST:
      access: *operator
      size: 17
      value: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 24, 25,
              27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 42, 43, 44, 45, 46, 52, 53,
              55, 56, 57, 58, 71, 73, 74, 85, 86, 90, 96, 119, 122, 123, 124, 125, 126, 129, 132,
              133, 134]
    EF.EST: { access: *restricted, size: 1, value: [] }
    EF.ACL: { access: *restricted, size: 200, data: "00" }
    EF.DCK: { access: *user, size: 16 }
    EF.CNL: { access: *operator, size: 60 }
    EF.NASCONFIG: { access: *operator, size: 28 }
    EF.MuDMiDConfigData: { access: *operator, type: ber-tlv, size: 1024 }

    # Choosing a network
    EF.HPPLMN: { access: *operator, size: 1, value: 0 }
    EF.PLMNwAcT: { access: *user, size: 170, value: [] }
    EF.OPLMNwAcT: { access: *operator, size: 250, value: [] }
    EF.HPLMNwAcT: { access: *operator, size: 250, value: [] }
    EF.FPLMN: { access: *user, size: 12 }
    EF.EHPLMN: { access: *operator, size: 30 }
    EF.EHPLMNPI: { access: *operator, data: "00" }
    EF.LRPLMNSI: { access: *operator, data: "00" }
    EF.PNN: { access: *public, records: 5, record_size: 20 }
    EF.OPL: { access: *public, records: 10, record_size: 8 }
    EF.NETPAR: { access: *user, size: 50 }

    # What the terminal keeps from its last registration
    EF.Keys: { access: *user, size: 33, data: "07" }
    EF.KeysPS: { access: *user, size: 33, data: "07" }
    EF.START-HFN: { access: *user, data: F00000 F00000 }
    EF.THRESHOLD: { access: *operator, size: 3 }
    EF.LOCI: { access: *user, size: 11, value: { status: not-updated } }
    EF.PSLOCI: &routing_area { access: *user, data: FFFFFFFF FFFFFF FFFFFF FFFE FF 01 }
    EF.EPSLOCI: { access: *user, data: FFFFFFFFFFFFFFFFFFFFFFFF FFFFFF FFFE 01 }
    EF.EPSNSC: { access: *user, records: 1, record_size: 54 }

    # Calls
    EF.ECC:
      access: *public
      record_size: 14
      value:
        - { number: "112", name: Emergency }
        - { number: "911", name: Emergency }
    EF.FDN: { access: *restricted, records: 5, record_size: 28 }
    EF.EXT2: { access: *restricted, records: 5, record_size: 13, fill: 00FF }
    EF.FDNURI: { access: *restricted, records: 2, record_size: 20 }
    EF.SDN: { access: *operator, records: 5, record_size: 28 }
    EF.EXT3: { access: *operator, records: 5, record_size: 13, fill: 00FF }
    EF.SDNURI: { access: *operator, records: 2, record_size: 20 }
    EF.BDN: { access: *restricted, records: 3, record_size: 21 }
    EF.EXT4: { access: *restricted, records: 3, record_size: 13, fill: 00FF }
    EF.CMI: { access: *operator, records: 2, record_size: 85 }
    EF.CCP2: { access: *user, records: 5, record_size: 15 }
    EF.ICI:
      { access: *user, type: cyclic, records: 5, record_size: 42,
        fill: FFFFFFFFFFFFFFFFFFFFFFFFFFFF FFFFFFFFFFFFFFFFFFFFFFFFFFFF FFFFFFFFFFFFFF 000000 00 01FFFF }
    EF.OCI:
      { access: *user, type: cyclic, records: 5, record_size: 41,
        fill: FFFFFFFFFFFFFFFFFFFFFFFFFFFF FFFFFFFFFFFFFFFFFFFFFFFFFFFF FFFFFFFFFFFFFF 000000 01FFFF }
    EF.EXT5: { access: *user, records: 5, record_size: 13, fill: 00FF }
    EF.ICT: { access: *meter, type: cyclic, records: 10, record_size: 3, fill: "00" }
    EF.OCT: { access: *meter, type: cyclic, records: 10, record_size: 3, fill: "00" }
    EF.ACM: { access: *meter, type: cyclic, records: 5, record_size: 3, fill: "00" }
    EF.ACMmax: { access: *restricted, size: 3, value: 0 }
    EF.PUCT: { access: *restricted, data: FFFFFF 0000 }
    EF.eMLPP: { access: *operator, data: "0000" }
    EF.AAeM: { access: *user, data: "00" }
    EF.NIA: { access: *operator, records: 5, record_size: 32 }
    EF.Hiddenkey: { access: *user, size: 4 }
    EF.VGCS: { access: *operator, size: 200 }
    EF.VGCSS: { access: *operator, data: 000000000000 FC }
    EF.VGCSCA: { access: *operator, data: "0000" }
    EF.VBS: { access: *operator, size: 200 }
    EF.VBSS: { access: *operator, data: 000000000000 FC }
    EF.VBSCA: { access: *operator, data: "0000" }

    # Messages
    EF.SMS: { access: *user, records: 10, record_size: 176, fill: 00FF }
    EF.SMSP: { access: *user, records: 2, record_size: 42, value: [{ service_centre: "+15550100" }] }
    EF.SMSS: { access: *user, size: 2 }
    EF.SMSR: { access: *user, records: 10, record_size: 30, fill: 00FF }
    EF.CBMI: { access: *user, size: 8 }
    EF.CBMID: { access: *operator, size: 8 }
    EF.CBMIR: { access: *user, size: 16 }
    EF.MMSN: { access: *user, data: [000000FFFF] }
    EF.EXT8: { access: *user, records: 10, record_size: 13, fill: 00FF }
    EF.MMSICP: { access: *operator, size: 23 }
    EF.MMSUP: { access: *user, records: 1, record_size: 10 }
    EF.MMSUCP: { access: *user, size: 23 }

    DF.GSM-ACCESS:
      access: *directory
      EF.Kc: { access: *user, data: FFFFFFFFFFFFFFFF 07 }
      EF.KcGPRS: { access: *user, data: FFFFFFFFFFFFFFFF 07 }
      EF.CPBCCH: { access: *user, size: 20 }
      EF.InvScan: { access: *operator, data: "00" }

    DF.HNB:
      access: *directory
      EF.ACSGL: { access: *user, records: 5, record_size: 59 }
      EF.CSGT: { access: *user, records: 3, record_size: 100 }
      EF.HNBN: { access: *user, records: 3, record_size: 100 }
      EF.OCSGL: { access: *operator, records: 1, record_size: 20 }
      EF.OCSGT: { access: *operator, records: 1, record_size: 20 }
      EF.OHNBN: { access: *operator, records: 1, record_size: 3 }

    DF.5GS:
      access: *directory
      EF.5GS3GPPLOCI: &tracking_area
        { access: *user, data: FFFFFFFFFFFFFFFFFFFFFFFFFF FFFFFF 000000 01 }
      EF.5GSN3GPPLOCI: *tracking_area
      EF.5GS3GPPNSC: { access: *user, records: 1, record_size: 57 }
      EF.5GSN3GPPNSC: { access: *user, records: 1, record_size: 57 }
      EF.5GAUTHKEYS: { access: *user, size: 110 }
      EF.UAC_AIC: { access: *operator, size: 4, fill: "00" }
      # The card calculates the SUCI (service 125), so this is not for the terminal.
      EF.SUCI_Calc_Info: { access: *hidden, size: 118, value: [{ scheme: none }] }
      EF.OPL5G: { access: *public, records: 5, record_size: 10 }
      EF.Routing_Indicator: { access: *operator, size: 4, value: "0" }
      EF.URSP: { access: *operator, type: ber-tlv, size: 1024 }

    DF.SAIP:
      access: *directory
      EF.SUCI_Calc_Info_USIM: { access: *hidden, link: ADF.USIM/DF.5GS/EF.SUCI_Calc_Info }

    DF.IoT:
      access: *directory
      DF.ARMED_AGENT:
        access: *directory
        EF.RPM_Enabled: { access: *public, link: DF.IoT/DF.ARMED_AGENT/EF.RPM_Enabled }
        EF.RPM_Parameters: { access: *public, link: DF.IoT/DF.ARMED_AGENT/EF.RPM_Parameters }
        EF.RPM_LeakRate: { access: *public, link: DF.IoT/DF.ARMED_AGENT/EF.RPM_LeakRate }
        EF.RPM_Counters: { access: *open, link: DF.IoT/DF.ARMED_AGENT/EF.RPM_Counters }
        EF.RPM_Version: { access: *open, link: DF.IoT/DF.ARMED_AGENT/EF.RPM_Version }

  ADF.ISIM:
    aid: A0000000871004FF49FF0589
    label: ISIM
    access: *directory
    authentication: { <<: *milenage, application: isim }

    EF.ARR: *arr
    EF.IMPI:
      access: *operator
      size: 128
      value: 001010123456789@ims.mnc001.mcc001.3gppnetwork.org
    EF.IMPU:
      access: *operator
      records: 3
      record_size: 128
      value: ["sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org"]
    EF.DOMAIN: { access: *operator, size: 64, value: ims.mnc001.mcc001.3gppnetwork.org }
    EF.AD: { access: *public, size: 3, value: { mode: normal } }
    EF.IST: { access: *operator, size: 7, value: [1, 21] }
    EF.P-CSCF: { access: *operator, records: 3, record_size: 32 }
    EF.GBABP: { access: *user, size: 100 }
    EF.GBANL: { access: *operator, records: 5, record_size: 100 }
    EF.MuDMiDConfigData: { access: *operator, type: ber-tlv, size: 1024 }

  DF.TELECOM:
    access: *directory
    EF.ARR: { access: *public, link: EF.ARR }
    EF.SUME: { access: *hidden, size: 48, value: SIM Toolkit }
    EF.LND: { access: *user, type: cyclic, records: 5, record_size: 26 }
    EF.PSISMSC: { access: *user, records: 1, record_size: 64 }
    EF.ADN: { access: *phone_book, link: DF.TELECOM/DF.PHONEBOOK/EF.ADN }
    EF.EXT1: { access: *user, link: DF.TELECOM/DF.PHONEBOOK/EF.EXT1 }
    EF.FDN: { access: *restricted, link: ADF.USIM/EF.FDN }
    EF.EXT2: { access: *restricted, link: ADF.USIM/EF.EXT2 }
    EF.SDN: { access: *operator, link: ADF.USIM/EF.SDN }
    EF.EXT3: { access: *operator, link: ADF.USIM/EF.EXT3 }
    EF.MSISDN: { access: *user, link: ADF.USIM/EF.MSISDN }
    EF.SMS: { access: *user, link: ADF.USIM/EF.SMS }
    EF.SMSP: { access: *user, link: ADF.USIM/EF.SMSP }
    EF.SMSS: { access: *user, link: ADF.USIM/EF.SMSS }
    EF.SMSR: { access: *user, link: ADF.USIM/EF.SMSR }

    DF.PHONEBOOK:
      access: *directory
      # TS 31.102 clause 4.4.2.1: the kind, identifier and SFI of each file below
      EF.PBR:
        access: *operator
        record_size: 100
        data:
          - A823 C0034F3A0A C1034F1505 C5034F0901 C6034F4C0B CA034F5109 C3034F1904 C9034F1606
            A90F C4034F1102 C4034F1307 CA034F1408
            AA12 C2034F1203 CB034F3D0C C7024F4B C8024F4D
      EF.ADN: { access: *user, records: 10, record_size: 28 }
      EF.IAP: { access: *user, records: 10, record_size: 3 }
      EF.PBC: { access: *user, records: 10, record_size: 2, fill: "00" }
      EF.GRP: { access: *user, records: 10, record_size: 10, fill: "00" }
      EF.EMAIL1: { access: *user, records: 10, record_size: 40 }
      EF.SNE: { access: *user, records: 10, record_size: 20 }
      EF.UID: { access: *user, records: 10, record_size: 2, fill: "00" }
      EF.ANR1: { access: *user, records: 10, record_size: 17 }
      EF.ANR2: { access: *user, records: 10, record_size: 17 }
      EF.EMAIL2: { access: *user, records: 10, record_size: 40 }
      EF.EXT1: { access: *user, records: 10, record_size: 13, fill: 00FF }
      EF.CCP1: { access: *user, records: 10, record_size: 15 }
      EF.AAS: { access: *user, records: 10, record_size: 10 }
      EF.GAS: { access: *user, records: 10, record_size: 20 }
      EF.PSC: { access: *user, size: 4, value: 0 }
      EF.CC: { access: *user, size: 2, value: 0 }
      EF.PUID: { access: *user, size: 2, value: 0 }

    DF.GRAPHICS:
      access: *directory
      EF.IMG: { access: *operator, records: 1, record_size: 10, fill: 00FF }
      EF.IIDF: { access: *operator, size: 512 }

    DF.MMSS:
      access: *directory
      EF.MLPL: { access: *operator, size: 18, data: 0009 01 0001 01 01 0001 }
      EF.MSPL: { access: *operator, size: 18, data: 000F 01 0001 01 01 03 07 08 02 0C 00 3E 00 }

    DF.V2X:
      access: *directory
      EF.VST: { access: *operator, data: "0700" }
      EF.V2X_CONFIG: { access: *operator, type: ber-tlv, size: 1024 }
      EF.V2XP_PC5: { access: *operator, size: 100 }
      EF.V2XP_Uu: { access: *operator, size: 100 }

  # The SIM of TS 51.011. What it has in common with the USIM is linked.
  DF.GSM:
    access: *directory
    authentication: { <<: *milenage, application: sim }

    # Phase 2, and the terminal must send its profile
    EF.Phase: { access: *public, size: 1, value: 3 }
    EF.SST:
      access: *operator
      size: 15
      value: [1, 2, 3, 4, 5, 7, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 25, 26, 27, 28, 29, 30,
              35, 37, 38, 39, 42, 43, 44, 45, 51, 52]
    # English, in the coding of TS 23.038 clause 5
    EF.LP: { access: *preference, size: 4, data: "01" }
    EF.ECC: { access: *public, size: 15, data: 11F2FF 19F1FF }
    EF.PLMNsel: { access: *user, size: 60 }
    EF.BCCH: { access: *user, size: 16 }
    EF.LOCIGPRS: *routing_area
    # With fixed dialling, the terminal must be able to rehabilitate these two.
    EF.IMSI: { access: { <<: *operator, activate: PIN1 }, link: ADF.USIM/EF.IMSI }
    EF.LOCI: { access: { <<: *user, activate: PIN1 }, link: ADF.USIM/EF.LOCI }
    EF.AD: { access: *public, link: ADF.USIM/EF.AD }
    EF.ACC: { access: *operator, link: ADF.USIM/EF.ACC }
    EF.SPN: { access: *public, link: ADF.USIM/EF.SPN }
    EF.GID1: { access: *operator, link: ADF.USIM/EF.GID1 }
    EF.GID2: { access: *operator, link: ADF.USIM/EF.GID2 }
    EF.HPPLMN: { access: *operator, link: ADF.USIM/EF.HPPLMN }
    EF.PLMNwAcT: { access: *user, link: ADF.USIM/EF.PLMNwAcT }
    EF.OPLMNwAcT: { access: *operator, link: ADF.USIM/EF.OPLMNwAcT }
    EF.HPLMNwAcT: { access: *operator, link: ADF.USIM/EF.HPLMNwAcT }
    EF.FPLMN: { access: *user, link: ADF.USIM/EF.FPLMN }
    EF.PNN: { access: *public, link: ADF.USIM/EF.PNN }
    EF.OPL: { access: *public, link: ADF.USIM/EF.OPL }
    EF.Kc: { access: *user, link: ADF.USIM/DF.GSM-ACCESS/EF.Kc }
    EF.KcGPRS: { access: *user, link: ADF.USIM/DF.GSM-ACCESS/EF.KcGPRS }
    EF.ACM: { access: *meter, link: ADF.USIM/EF.ACM }
    EF.ACMmax: { access: *restricted, link: ADF.USIM/EF.ACMmax }
    EF.PUCT: { access: *restricted, link: ADF.USIM/EF.PUCT }
    EF.CBMI: { access: *user, link: ADF.USIM/EF.CBMI }
    EF.CBMID: { access: *operator, link: ADF.USIM/EF.CBMID }
    EF.CBMIR: { access: *user, link: ADF.USIM/EF.CBMIR }
    EF.SUME: { access: *hidden, link: DF.TELECOM/EF.SUME }

  # The radio policy manager, which is off
  DF.IoT:
    access: *directory
    DF.ARMED_AGENT:
      access: *directory
      EF.RPM_Enabled: { access: *public, data: "00" }
      EF.RPM_Parameters: { access: *public, size: 32, fill: "00", data: 06 01 3C 1E 3C 1E }
      EF.RPM_LeakRate: { access: *public, size: 6, fill: "00" }
      EF.RPM_Counters: { access: *open, size: 32, fill: "00" }
      EF.RPM_Version: { access: *open, data: "00" }
