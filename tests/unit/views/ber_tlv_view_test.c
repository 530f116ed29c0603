// SPDX-License-Identifier: MIT
/* BERTLVFileView: TS 102 241 clause 5.3. */
#include "tests/unit/views/calls.h"

#define FIRST "80"
#define NEXT  "00"

#define INVALID_MODE	   UICC_EXCEPTION("0A")
#define CONDITIONS_NOT_MET UICC_EXCEPTION("0E")
#define DATA_NOT_FOUND	   UICC_EXCEPTION("0F")
#define OUT_OF_DATA	   UICC_EXCEPTION("10")
#define NOT_ENOUGH_MEMORY  UICC_EXCEPTION("11")
#define INVALID_TAG	   UICC_EXCEPTION("12")

/* Both the applet's view and the terminal have the file selected. */
static void select_objects(const char *content)
{
	add_file(files_mf, content, .type = FILE_BER_TLV, .fid = 0x2f01, .size = 20);
	calls_install(FULL_ACCESS);
	expect_view(GET_UICC_ADMIN_VIEW(CLEAR_ON_RESET) SELECT("2F01"), "9000");
	select_file("2F01");
}

static void retrieve_data_gives_part_of_the_value_and_what_remains(void **state)
{
	select_objects("9F8100 04 01020304");
	expect_view(RETRIEVE_DATA("009F8100", "0001", "02"), "0203 01 9000");
	expect_view(RETRIEVE_DATA("009F8100", "0000", "00"), "04 9000");
	expect_view(RETRIEVE_DATA("009F8100", "0003", "02"), OUT_OF_DATA);
	expect_view(RETRIEVE_DATA("009F8100", "FFFF", "01"), OUT_OF_DATA);
	expect_view(RETRIEVE_DATA("00000080", "0000", "00"), DATA_NOT_FOUND);
	expect_view(RETRIEVE_DATA("0000005C", "0000", "00"), INVALID_TAG);
	expect_view(RETRIEVE_DATA("FF9F8100", "0000", "00"), INVALID_TAG);
	expect("80DB0080 03 9F8100", "9000");
}

static void the_tag_list_comes_in_parts(void **state)
{
	select_objects("8000 BF1F00 9F810000");
	expect_view(GET_TAG_LIST(NEXT, "01"), INVALID_MODE);
	expect_view(GET_TAG_LIST(FIRST, "01"), "00000080 02 9000");
	expect_view(GET_TAG_LIST(NEXT, "03"), OUT_OF_DATA);
	expect_view(GET_TAG_LIST(NEXT, "02"), "0000BF1F 009F8100 00 9000");
	expect_view(GET_TAG_LIST(FIRST, "05"), OUT_OF_BOUNDS);
	expect_view(GET_TAG_LIST("01", "00"), INVALID_MODE);
	expect_view(SELECT("2F01") GET_TAG_LIST(NEXT, "00"), INVALID_MODE);
}

static void an_object_is_kept_from_others_until_it_is_complete(void **state)
{
	select_objects("");
	expect_view(SET_DATA("00000081", FIRST, "0003", "01AA"), "02 9000");
	expect("80CB0080 01 81", "6985");
	expect_other_view(GET_UICC_VIEW(CLEAR_ON_RESET) SELECT("2F01") DELETE_DATA("00000081"),
			  CONDITIONS_NOT_MET);

	expect_view(SET_DATA("00000000", NEXT, "0000", "03BBCCDD"), OUT_OF_DATA);
	expect_view(SET_DATA("00000000", NEXT, "0000", "02BBCC"), "00 9000");
	expect("80CB0080 01 81", "8103AABBCC 9000");
	expect_view(SET_DATA("00000000", NEXT, "0000", "01DD"), INVALID_MODE);
	expect_view(DELETE_DATA("00000081"), CONDITIONS_NOT_MET);
}

static void objects_are_set_within_the_space_of_the_file_and_deleted(void **state)
{
	select_objects("");
	expect_view(SET_DATA("00000081", FIRST, "0013", "00"), NOT_ENOUGH_MEMORY);
	expect_view(SET_DATA("00000081", FIRST, "FFFF", "00"), OUT_OF_DATA);
	expect_view(SET_DATA("000000C1", FIRST, "0000", "00"), INVALID_TAG);
	expect_view(SET_DATA("00000081", FIRST, "0000", "00"), "00 9000");
	expect("80CB0080 01 5C", "5C0181 9000");

	expect_view(DELETE_DATA("00000081"), "9000");
	expect_view(DELETE_DATA("00000081"), DATA_NOT_FOUND);
	expect("80CB0080 01 5C", "5C00 9000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(retrieve_data_gives_part_of_the_value_and_what_remains),
		files_test(the_tag_list_comes_in_parts),
		files_test(an_object_is_kept_from_others_until_it_is_complete),
		files_test(objects_are_set_within_the_space_of_the_file_and_deleted),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
