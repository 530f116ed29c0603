# SPDX-License-Identifier: MIT
#
# The clients that need the kernel driver.

.PHONY: test-guest-clients

test-guest-clients:
	@tools/scripts/need-packages build guest interop
	@$(MAKE) all
	@daemons=$$(tests/interop/daemons) && BUILD=$(abspath $(O)) tests/guest/run \
		env BUILD=$(abspath $(O)) DAEMONS="$$daemons" tests/run tests/interop/guest/*.sh
