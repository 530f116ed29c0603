# SPDX-License-Identifier: MIT
#
#   make test-fuzz   runs each libFuzzer target briefly, the same way each time
#   make fuzz        runs each for FUZZ_SECONDS of processor time, and keeps what it learns
#
#   FUZZ='cap apdu'  only these targets

FUZZ ?= $(sort $(basename $(notdir $(wildcard tests/fuzz/*.c))))
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang

# Tracing comparisons takes a third of the time, and a card makes too many for it to guide.
FUZZ_CFLAGS := -O1 -gline-tables-only -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp \
	-Wno-missing-field-initializers
FUZZ_MAKE = $(MAKE) O=$(O)/fuzz CC='$(FUZZ_CC)' SANITIZE=1 WERROR= CFLAGS='$(FUZZ_CFLAGS)'
FUZZ_RUN = printf '%s\n' $(FUZZ) | BUILD=$(O)/fuzz xargs -n 1 -P $(JOBS) tests/fuzz/run

.PHONY: fuzz test-fuzz fuzz-build fuzz-targets

test-fuzz: fuzz-build
	@$(FUZZ_RUN) --brief

fuzz: fuzz-build
	@$(FUZZ_RUN) --seconds $(FUZZ_SECONDS)

fuzz-build:
	@tools/scripts/need-packages build fuzz
	+@$(FUZZ_MAKE) fuzz-targets

# The rest is for the build in $(O)/fuzz.

FUZZ_PROGRAMS := $(FUZZ:%=$(O)/tests/fuzz/%)
FUZZ_SUPPORT := $(patsubst %.c,$(O)/obj/%.o,$(wildcard tests/fuzz/support/*.c))
FUZZ_WRAPPED := socket getaddrinfo file_read
FUZZ_SEEDS := $(O)/tests/fuzz/seeds

fuzz-targets: $(FUZZ_PROGRAMS) $(FUZZ_SEEDS)

$(FUZZ_PROGRAMS): $(O)/tests/fuzz/%: $(O)/obj/tests/fuzz/%.o $(FUZZ_SUPPORT) $(ARCHIVE)
	$(call say,LD,$@)
	$(Q)$(CC) $(ALL_LDFLAGS) -fsanitize=fuzzer $(FUZZ_WRAPPED:%=-Wl,--wrap=%) -o $@ $^ \
		$(LIBRARY_LIBS)

# The kernel's engines, with support/kernel.h in place of the kernel's headers.
ENGINE_OBJECTS := $(patsubst %.c,$(O)/obj/%.o,$(wildcard kmod/iso7816/*.c))
KERNEL_HEADERS := $(O)/gen/kernel/linux

$(O)/tests/fuzz/t0: $(ENGINE_OBJECTS)
$(ENGINE_OBJECTS): ALL_CPPFLAGS += -include tests/fuzz/support/kernel.h
$(ENGINE_OBJECTS) $(O)/obj/tests/fuzz/t0.o lint-user: ALL_CPPFLAGS += -idirafter $(O)/gen/kernel
$(ENGINE_OBJECTS) $(O)/obj/tests/fuzz/t0.o lint-user: $(KERNEL_HEADERS)

$(KERNEL_HEADERS): $(wildcard kmod/iso7816/*.[ch])
	@mkdir -p $@
	@sed -n 's|^#include <linux\(/.*\)>|$@\1|p' $^ | xargs touch $@

.SECONDEXPANSION:
$(FUZZ_SEEDS): $(wildcard tests/fuzz/seeds/*) $$(TEST_SOURCES) $$(TEST_APPLETS) | $(O)/uicc
	$(call say,SEEDS,$@)
	$(Q)BUILD=$(O) CPP='$(CC) -E $(ALL_CPPFLAGS)' tests/fuzz/seeds/generate $@ || \
		{ rm -rf $@; exit 1; }

-include $(wildcard $(O)/obj/tests/fuzz/*.d $(O)/obj/tests/fuzz/*/*.d $(ENGINE_OBJECTS:.o=.d))
