# SPDX-License-Identifier: MIT
#
#   make              build/uicc
#   make demo         a modem runs a toolkit applet through the kernel, in QEMU
#   make test         make test-user and make test-kernel, then real clients and the demo in guests
#   make install      see tools/packaging/rules.mk, which also has "make deb"
#   make lint         formatters, linters and the direction of includes
#
#   O=DIR             where the output goes (build)
#   SANITIZE=1        compile with AddressSanitizer and UndefinedBehaviorSanitizer
#   LTO=             no link-time optimization
#   WERROR=1          warnings are errors; the default when CI is set

O ?= build
CFLAGS ?= -O2 -g
WERROR ?= $(CI)
LTO ?= $(if $(SANITIZE),,-flto=auto)
JOBS ?= $(shell nproc)
PKG_CONFIG ?= pkg-config

ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(JOBS)
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory

LIBRARIES := libcrypto sqlite3 zlib yaml-0.1 libzip libnl-genl-3.0 ncursesw libpcsclite
LIBRARY_CFLAGS := $(patsubst -I%,-isystem %,$(filter -I%, \
	$(shell $(PKG_CONFIG) --cflags $(LIBRARIES) 2>/dev/null)))
LIBRARY_LIBS := $(shell $(PKG_CONFIG) --libs $(LIBRARIES) 2>/dev/null)

WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wpointer-arith -Wundef -Wvla -Wwrite-strings -Wformat-security \
	$(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined \
	-fno-sanitize-recover=all -fno-omit-frame-pointer)

ALL_CPPFLAGS = -D_GNU_SOURCE -iquote . -iquote $(O)/gen $(LIBRARY_CFLAGS) $(CPPFLAGS)
ALL_CFLAGS = -std=gnu11 -fPIC -fvisibility=hidden $(WARNINGS) $(SANITIZERS) $(CFLAGS)
ALL_LDFLAGS = -Wl,--as-needed $(LTO) $(SANITIZERS) $(LDFLAGS)

# V=1 shows the commands.
Q := $(if $(V),,@)
say = @printf '  %-7s %s\n' $(1) $(2); mkdir -p $(@D)

API_TABLES := $(sort $(wildcard */api/*.api))
COMMANDS := $(sort $(basename $(notdir $(wildcard tools/cmd/*.c))))
GENERATED_HEADERS := $(API_TABLES:%.api=$(O)/gen/%.h)
GENERATED_SOURCES := $(API_TABLES:%.api=$(O)/gen/%.c) \
	$(O)/gen/api_packages.c $(O)/gen/cli_commands.c

SOURCES := $(sort $(shell find lib jcvm toolkit runtime tools -name '*.c'))
OBJECTS := $(SOURCES:%.c=$(O)/obj/%.o) $(GENERATED_SOURCES:%.c=%.o)
MAIN := $(O)/obj/tools/cli/main.o
ARCHIVE := $(O)/libinternal.a

.PHONY: all clean libraries FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(O)/uicc

libraries:
	@$(PKG_CONFIG) --exists $(LIBRARIES) || { \
		echo 'Libraries are missing. "tools/scripts/need-packages build" installs them.' >&2; \
		exit 1; }

$(O)/uicc: $(MAIN) $(ARCHIVE)
	$(call say,LD,$@)
	$(Q)$(CC) $(ALL_LDFLAGS) -o $@ $^ $(LIBRARY_LIBS)

$(ARCHIVE): $(filter-out $(MAIN),$(OBJECTS)) $(O)/sources
	$(call say,AR,$@)
	$(Q)rm -f $@ && $(AR) qcsT $@ $(filter %.o,$^)

# Rewritten only when the set of files changes, so that adding or removing one is noticed.
$(O)/sources: FORCE
	@mkdir -p $(@D)
	@echo $(SOURCES) $(API_TABLES) | cmp -s - $@ || echo $(SOURCES) $(API_TABLES) > $@

$(O)/obj/%.o: %.c | $(GENERATED_HEADERS) libraries
	$(call say,CC,$<)
	$(Q)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

# Every command passes through many short functions of these, so they are optimized as one.
COMMAND_PATH := lib/apdu.o runtime/command.o runtime/dispatch/%.o runtime/fs/%.o runtime/pin/%.o \
	runtime/cat/%.o
$(filter $(COMMAND_PATH:%=$(O)/obj/%),$(OBJECTS)): ALL_CFLAGS += $(LTO)

$(O)/gen/%.o: $(O)/gen/%.c | $(GENERATED_HEADERS) libraries
	$(call say,CC,$<)
	$(Q)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(O)/gen/%.c $(O)/gen/%.h: %.api tools/scripts/api-to-c.awk
	$(call say,GEN,$<)
	$(Q)awk -v source=$(O)/gen/$*.c -v header=$(O)/gen/$*.h -f tools/scripts/api-to-c.awk $<

$(O)/gen/api_packages.c: tools/scripts/list-to-c $(O)/sources
	$(call say,GEN,$@)
	$(Q)$< tools/api_packages.h api_package api_packages api_ \
		$(subst .,_,$(basename $(notdir $(API_TABLES)))) > $@

$(O)/gen/cli_commands.c: tools/scripts/list-to-c $(O)/sources
	$(call say,GEN,$@)
	$(Q)$< tools/cli/command.h cli_command cli_commands cmd_ $(COMMANDS) > $@

clean:
	rm -rf $(O)

include tests/rules.mk $(sort $(wildcard tools/*/rules.mk tests/*/rules.mk))
-include $(OBJECTS:.o=.d)
