# SPDX-License-Identifier: MIT
#
# The user-space tests. Each tests/unit/**/*_test.c is a cmocka program, linked with
# tests/support/; each tests/{card,interop}/*.sh is a script that prints TAP.
# T=PATTERN runs only the tests whose path matches.

TEST_SOURCES := $(sort $(shell find tests/unit -name '*_test.c'))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(O)/%)
TEST_SCRIPTS := $(sort $(wildcard tests/card/*.sh tests/interop/*.sh))
SUPPORT_SOURCES := $(sort $(shell find tests/support tests/unit -name '*.c' ! -name '*_test.c'))
SUPPORT_ARCHIVE := $(O)/tests/libsupport.a
CHOSEN_TESTS = $(shell printf '%s\n' $(TEST_PROGRAMS) $(TEST_SCRIPTS) | grep -E -e '$(T)')

# Each folder tests/applets/NAME holds one package; its file "args" has the options of uicc build.
TEST_APPLETS := $(patsubst %/args,$(O)/%.cap,$(wildcard tests/applets/*/args))

.PHONY: test test-user run-tests lint format

test:
	@$(MAKE) test-user
	@$(MAKE) test-fuzz
	@$(MAKE) test-kernel
	@$(MAKE) test-guest-clients
	@$(MAKE) demo

test-user:
	@tools/scripts/need-packages build test-user test-terminal interop
	@$(MAKE) O=$(O)/sanitize SANITIZE=1 CFLAGS='-O1 -g' run-tests

run-tests: $(O)/uicc $(filter $(TEST_PROGRAMS),$(CHOSEN_TESTS)) $(TEST_APPLETS)
	@BUILD=$(abspath $(O)) JOBS=$(JOBS) tests/run $(CHOSEN_TESTS)

$(O)/tests/unit/%_test: $(O)/obj/tests/unit/%_test.o $(SUPPORT_ARCHIVE) $(ARCHIVE)
	$(call say,LD,$@)
	$(Q)$(CC) $(ALL_LDFLAGS) -o $@ $^ $(LIBRARY_LIBS) -lcmocka

$(SUPPORT_ARCHIVE): $(SUPPORT_SOURCES:%.c=$(O)/obj/%.o)
	$(call say,AR,$@)
	$(Q)rm -f $@ && $(AR) qcsT $@ $^

CONVERTER_SOURCES := $(wildcard tools/converter/*.c tools/converter/*/*.c) $(API_TABLES)

.SECONDEXPANSION:
$(O)/tests/applets/%.cap: $$(shell find tests/applets/$$* -type f) $(CONVERTER_SOURCES) | $(O)/uicc
	$(call say,CAP,tests/applets/$*)
	$(Q)$(O)/uicc build tests/applets/$* $(subst $$BUILD,$(O),$(strip $(file <tests/applets/$*/args))) -o $@

lint:
	@tools/scripts/need-packages build lint
	@$(MAKE) lint-user lint-kernel

.PHONY: lint-user
lint-user: $(GENERATED_HEADERS)
	@JOBS=$(JOBS) tools/scripts/lint '$(ALL_CPPFLAGS) -Itools/libuicc -std=gnu11' $(FILES)

format:
	@git ls-files -z --cached --others --exclude-standard '*.c' '*.h' | xargs -0 clang-format -i

-include $(patsubst %.c,$(O)/obj/%.d,$(TEST_SOURCES) $(SUPPORT_SOURCES))
