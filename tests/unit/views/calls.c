// SPDX-License-Identifier: MIT
#include "tests/unit/views/calls.h"

#include "tests/support/install.h"

void calls_select_applet(void)
{
	expect("00700001", "9000");
	expect("01A40400 06" VIEWS_APPLET, "9000");
}

void calls_install(const char *parameters)
{
	test_install_with(files_card, test_applet_path("views"), NULL, NULL, parameters);
	calls_select_applet();
}

struct bytes calls_run(const char *header, const char *script)
{
	return exchange(files_card, "%s %02zX %s", header, hex(script).len, script);
}
