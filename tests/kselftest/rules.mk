# SPDX-License-Identifier: MIT
#
# The kernel's tests, which run in guests. KERNELS names those to boot (see tests/guest/kernel),
# and T=PATTERN runs only the tests whose name matches.

KERNELS ?= debug stock 6.12

KSELFTEST := $(O)/kselftest
KSELFTEST_PROGRAMS := $(patsubst tests/%.c,$(O)/%,$(wildcard tests/kselftest/*_test.c))
KSELFTEST_BASICS := tests/kselftest/devices.c lib/error.c lib/hex.c
KSELFTEST_SUPPORT := $(KSELFTEST_BASICS) tests/kselftest/lines.c tests/kselftest/pattern_card.c \
	lib/file.c lib/json.c $(addprefix tools/slot/,attach.c netlink.c settings.c slot.c)

# Without sanitizers, which would only slow the guest down. The harness is in the kernel's source,
# and defines each fixture's functions without prototypes.
KSELFTEST_CC = $(CC) $(ALL_CPPFLAGS) -isystem $(KSELFTEST)/harness -std=gnu11 -O1 -g \
	$(filter-out -Wmissing-prototypes,$(WARNINGS))

.PHONY: test-kernel lint-kernel kselftest-programs

test-kernel:
	@tools/scripts/need-packages build module guest test-kernel
	@for kernel in $(KERNELS); do JOBS=$(JOBS) tests/guest/kernel $$kernel >/dev/null || exit; done
	@$(MAKE) kselftest-programs
	@BUILD=$(abspath $(O)) JOBS=$(JOBS) WERROR=$(WERROR) T='$(T)' tests/kselftest/run $(KERNELS)

lint-kernel:
	@tools/scripts/need-packages build lint module lint-kernel
	@$(MAKE) run-kernel-linters

.PHONY: run-kernel-linters
run-kernel-linters:
	@BUILD=$(abspath $(O)) JOBS=$(JOBS) tests/kselftest/lint '$(ALL_CPPFLAGS) -std=gnu11'

kselftest-programs: $(O)/uicc $(KSELFTEST_PROGRAMS) $(KSELFTEST)/devices_test32

$(KSELFTEST)/harness/kselftest_harness.h:
	@mkdir -p $(@D)
	$(Q)source=$$(tests/guest/kernel source) && \
		cp "$$source"/tools/testing/selftests/kselftest*.h $(@D)

$(KSELFTEST)/obj/%.o: %.c | $(KSELFTEST)/harness/kselftest_harness.h
	$(call say,CC,$<)
	$(Q)$(KSELFTEST_CC) -MMD -MP -c -o $@ $<

$(KSELFTEST)/%_test: $(KSELFTEST)/obj/tests/kselftest/%_test.o \
		$(KSELFTEST_SUPPORT:%.c=$(KSELFTEST)/obj/%.o)
	$(call say,LD,$@)
	$(Q)$(CC) -Wl,--as-needed -o $@ $^ $(LIBRARY_LIBS)

# The 64-bit program brings the dependencies. Debian keeps <asm/...> for both sizes in one folder.
$(KSELFTEST)/devices_test32: $(KSELFTEST)/devices_test
	$(call say,CC,$@)
	$(Q)$(KSELFTEST_CC) -m32 -idirafter /usr/include/x86_64-linux-gnu -o $@ \
		tests/kselftest/devices_test.c $(KSELFTEST_BASICS)

-include $(wildcard $(KSELFTEST)/obj/*/*.d $(KSELFTEST)/obj/*/*/*.d)
