# SPDX-License-Identifier: MIT
#
# "make module" builds $(O)/uicc.ko against the kernel build folder KDIR, by default that of the
# running kernel.

.PHONY: module
module:
	@tools/scripts/need-packages module
	@kernel=$(or $(KDIR),$$(tools/scripts/find-kernel-headers)) && JOBS=$(JOBS) WERROR=$(WERROR) \
		tools/scripts/build-module "$$kernel" $(O)/kernel/host
	@cp $(O)/kernel/host/uicc.ko $(O)/uicc.ko
	@printf '  %-7s %s\n' MODULE $(O)/uicc.ko
