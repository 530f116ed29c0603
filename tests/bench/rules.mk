# SPDX-License-Identifier: MIT
#
# T='NAME...' chooses among the benchmarks in tests/bench/run.

BENCH_SOURCES := $(wildcard tests/bench/*.c)
BENCH_PROGRAMS := $(BENCH_SOURCES:%.c=$(O)/%)

.PHONY: bench bench-programs

bench:
	@tools/scripts/need-packages build bench
	@$(MAKE) bench-programs
	@BUILD=$(abspath $(O)) JCARDSIM='$(JCARDSIM)' tests/bench/run $(T)

bench-programs: $(O)/uicc $(BENCH_PROGRAMS)

$(BENCH_PROGRAMS): $(O)/%: $(O)/obj/%.o $(SUPPORT_ARCHIVE) $(ARCHIVE)
	$(call say,LD,$@)
	$(Q)$(CC) $(ALL_LDFLAGS) -o $@ $^ $(LIBRARY_LIBS) -lcmocka

-include $(BENCH_SOURCES:%.c=$(O)/obj/%.d)
