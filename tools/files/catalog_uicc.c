// SPDX-License-Identifier: MIT
/* The files outside the applications. */
#include "runtime/fs/fs.h"
#include "tools/files/catalog_tables.h"

/* TS 31.102 clause 4.4.2. Where EF.PBR decides, these are the identifiers of GSMA TS.48. */
const struct known_file known_phonebook_files[] = {
	EF("PBC", 0x4f09, .sfi = 0x01),
	EF("ANR1", 0x4f11, .sfi = 0x02),
	EF("EXT1", 0x4f12, .sfi = 0x03),
	EF("ANR2", 0x4f13, .sfi = 0x07),
	EF("EMAIL2", 0x4f14, .sfi = 0x08),
	EF("IAP", 0x4f15, .sfi = 0x05),
	EF("UID", 0x4f16, .sfi = 0x06, .coding = CODING_NUMBER),
	EF("SNE", 0x4f19, .sfi = 0x04),
	EF("PSC", 0x4f22, .sfi = 0x0d, .coding = CODING_NUMBER),
	EF("CC", 0x4f23, .sfi = 0x0e, .coding = CODING_NUMBER),
	EF("PUID", 0x4f24, .sfi = 0x0f, .coding = CODING_NUMBER),
	EF("PBR", 0x4f30),
	EF("ADN", 0x4f3a, .sfi = 0x0a, .coding = CODING_DIALLING_NUMBER),
	EF("CCP1", 0x4f3d, .sfi = 0x0c),
	EF("AAS", 0x4f4b),
	EF("GRP", 0x4f4c, .sfi = 0x0b),
	EF("GAS", 0x4f4d),
	EF("EMAIL1", 0x4f51, .sfi = 0x09),
	{},
};

/* TS 31.102 clause 4.6.1 */
static const struct known_file graphics_files[] = {
	EF("IIDF", 0x4f01),
	EF("IMG", 0x4f20),
	EF("ICE_graphics", 0x4f21),
	{},
};

/* TS 31.102 clause 4.6.3 */
static const struct known_file multimedia_files[] = {
	EF("MML", 0x4f47),
	EF("MMDF", 0x4f48),
	{},
};

/* GSMA TS.48 annex A */
static const struct known_file mmss_files[] = {
	EF("MLPL", 0x4f20, .sfi = 0x01),
	EF("MSPL", 0x4f21, .sfi = 0x02),
	{},
};

/* TS 31.102 clause 4.6.5 */
static const struct known_file v2x_files[] = {
	EF("VST", 0x4f01, .sfi = 0x01),
	EF("V2X_CONFIG", 0x4f02, .sfi = 0x02),
	EF("V2XP_PC5", 0x4f03),
	EF("V2XP_Uu", 0x4f04),
	{},
};

/* TS 51.011 clause 10.5 and TS 31.102 clause 4.5 */
static const struct known_file telecom_files[] = {
	EF("ARR", 0x6f06, .sfi = 0x17, .coding = CODING_ARR),
	EF("ADN", 0x6f3a, .coding = CODING_DIALLING_NUMBER),
	EF("FDN", 0x6f3b, .coding = CODING_DIALLING_NUMBER),
	EF("SMS", 0x6f3c),
	EF("CCP", 0x6f3d),
	EF("MSISDN", 0x6f40, .coding = CODING_DIALLING_NUMBER),
	EF("SMSP", 0x6f42, .coding = CODING_SMSP),
	EF("SMSS", 0x6f43),
	EF("LND", 0x6f44, .coding = CODING_DIALLING_NUMBER),
	EF("SMSR", 0x6f47),
	EF("SDN", 0x6f49, .coding = CODING_DIALLING_NUMBER),
	EF("EXT1", 0x6f4a),
	EF("EXT2", 0x6f4b),
	EF("EXT3", 0x6f4c),
	EF("BDN", 0x6f4d),
	EF("EXT4", 0x6f4e),
	EF("ECCP", 0x6f4f),
	EF("SUME", 0x6f54, .coding = CODING_SUME),
	EF("CMI", 0x6f58),
	EF("ICE_DN", 0x6fe0, .coding = CODING_DIALLING_NUMBER),
	EF("ICE_FF", 0x6fe1),
	EF("PSISMSC", 0x6fe5, .coding = CODING_TEXT_TLV),
	DF("PHONEBOOK", 0x5f3a, known_phonebook_files),
	DF("MULTIMEDIA", 0x5f3b, multimedia_files),
	DF("MMSS", 0x5f3c, mmss_files),
	DF("V2X", 0x5f3e, v2x_files),
	DF("GRAPHICS", 0x5f50, graphics_files),
	{},
};

/* TS 51.011 clause 10.3 */
static const struct known_file gsm_files[] = {
	EF("LP", 0x6f05),
	EF("IMSI", 0x6f07, .coding = CODING_IMSI),
	EF("Kc", 0x6f20, .coding = CODING_SESSION_KEYS),
	EF("DCK", 0x6f2c),
	EF("PLMNsel", 0x6f30, .coding = CODING_PLMNS),
	EF("HPPLMN", 0x6f31, .coding = CODING_NUMBER),
	EF("CNL", 0x6f32),
	EF("ACMmax", 0x6f37, .coding = CODING_NUMBER),
	EF("SST", 0x6f38, .coding = CODING_SST),
	EF("ACM", 0x6f39, .coding = CODING_NUMBER),
	EF("GID1", 0x6f3e),
	EF("GID2", 0x6f3f),
	EF("PUCT", 0x6f41),
	EF("CBMI", 0x6f45),
	EF("SPN", 0x6f46, .coding = CODING_SPN),
	EF("CBMID", 0x6f48),
	EF("CBMIR", 0x6f50),
	EF("NIA", 0x6f51),
	EF("KcGPRS", 0x6f52, .coding = CODING_SESSION_KEYS),
	EF("LOCIGPRS", 0x6f53),
	EF("SUME", 0x6f54, .coding = CODING_SUME),
	EF("PLMNwAcT", 0x6f60, .coding = CODING_PLMNS_WITH_ACT),
	EF("OPLMNwAcT", 0x6f61, .coding = CODING_PLMNS_WITH_ACT),
	EF("HPLMNwAcT", 0x6f62, .coding = CODING_PLMNS_WITH_ACT),
	EF("CPBCCH", 0x6f63),
	EF("InvScan", 0x6f64),
	EF("BCCH", 0x6f74),
	EF("ACC", 0x6f78, .coding = CODING_ACC),
	EF("FPLMN", 0x6f7b, .coding = CODING_PLMNS),
	EF("LOCI", 0x6f7e, .coding = CODING_LOCI),
	EF("AD", 0x6fad, .coding = CODING_AD),
	EF("Phase", 0x6fae, .coding = CODING_NUMBER),
	EF("VGCS", 0x6fb1),
	EF("VGCSS", 0x6fb2),
	EF("VBS", 0x6fb3),
	EF("VBSS", 0x6fb4),
	EF("eMLPP", 0x6fb5),
	EF("AAeM", 0x6fb6),
	EF("ECC", 0x6fb7),
	EF("PNN", 0x6fc5),
	EF("OPL", 0x6fc6),
	EF("MBDN", 0x6fc7, .coding = CODING_DIALLING_NUMBER),
	EF("EXT6", 0x6fc8),
	EF("MBI", 0x6fc9),
	EF("MWIS", 0x6fca),
	EF("CFIS", 0x6fcb),
	EF("EXT7", 0x6fcc),
	EF("SPDI", 0x6fcd),
	EF("MMSN", 0x6fce),
	EF("EXT8", 0x6fcf),
	EF("MMSICP", 0x6fd0),
	EF("MMSUP", 0x6fd1),
	EF("MMSUCP", 0x6fd2),
	{},
};

/* GSMA TS.48 annex A: the radio policy manager */
static const struct known_file rpm_files[] = {
	EF("RPM_Enabled", 0x4f40),  EF("RPM_Parameters", 0x4f41), EF("RPM_LeakRate", 0x4f42),
	EF("RPM_Counters", 0x4f43), EF("RPM_Version", 0x4f44),	  {},
};

/* GSMA TS.48 annex A */
const struct known_file known_iot_files[] = {
	DF("ARMED_AGENT", 0x5f40, rpm_files),
	{},
};

/* GSMA TS.48 annex A */
static const struct known_file gsma_files[] = {
	EF("TS48_Version", 0x6fab),
	{},
};

/* TS 102 221 clause 13 */
const struct known_file known_mf_files[] = {
	EF("DIR", 0x2f00, .sfi = 0x1e, .coding = CODING_DIR),
	EF("PL", 0x2f05, .sfi = 0x05, .coding = CODING_LANGUAGES),
	EF("ARR", 0x2f06, .sfi = 0x06, .coding = CODING_ARR),
	EF("UMPC", 0x2f08, .sfi = 0x08),
	EF("ICCID", 0x2fe2, .sfi = 0x02, .coding = CODING_ICCID),
	EF("TEST", 0x2ffb),
	{ .name = "ADF.USIM", .fid = FID_NONE, .children = known_usim_files },
	{ .name = "ADF.ISIM", .fid = FID_NONE, .children = known_isim_files },
	DF("TELECOM", 0x7f10, telecom_files),
	DF("GSM", 0x7f20, gsm_files),
	DF("GSMA", 0x7f26, gsma_files),
	DF("IoT", 0x7f66, known_iot_files),
	{},
};
